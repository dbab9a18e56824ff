package org.zoneferry.admin;

import static java.util.Objects.requireNonNullElse;

import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import org.zoneferry.config.ZoneNames;
import org.zoneferry.dns.Name;
import org.zoneferry.dns.Octets;
import org.zoneferry.dns.Rcode;
import org.zoneferry.dns.Refusal;
import org.zoneferry.dns.ResourceRecord;
import org.zoneferry.dns.Type;
import org.zoneferry.dns.WireNames;
import org.zoneferry.resolver.Recursor;
import org.zoneferry.resolver.cache.Link;
import org.zoneferry.resolver.cache.RecordCache;
import org.zoneferry.resolver.cache.ZoneCut;
import org.zoneferry.zonefile.RecordText;

/** The routes that use the resolver, or look into its cache. */
record ResolverRoutes(Administered server) {
  private static final int USUAL_ENTRIES = 1000;

  List<Route> routes() {
    return List.of(
        Route.get("/v1/resolve", Route.Access.TOKEN, this::resolve, "name", "type", "trace"),
        Route.get("/v1/check-delegation", Route.Access.TOKEN, this::checkDelegation, "zone"),
        Route.get("/v1/cache", Route.Access.TOKEN, this::cache, "name", "limit")
            .in(Route.Lane.ONE_AT_A_TIME),
        Route.post("/v1/flush-cache", this::flush, "name"));
  }

  private Recursor recursor() {
    Recursor recursor = server.recursor();
    if (recursor == null) {
      throw new HttpError(
          409, "the server has no resolver: add \"resolver: {}\" to its configuration, and reload");
    }
    return recursor;
  }

  private void resolve(HttpCall call) {
    Name name = call.required("name", ZoneNames::parse);
    int type = requireNonNullElse(call.optional("type", ResolverRoutes::type), Type.A);
    call.when(
        recursor().resolve(name, type, call.flag("trace")),
        resolved -> {
          List<Link> links = resolved.links();
          Link last = links.get(links.size() - 1);
          Refusal fault = last.fault();
          call.json(
              200,
              json -> {
                json.put("name", name);
                json.put("type", Type.toText(type));
                json.put("rcode", Rcode.toText(fault == null ? last.rcode() : fault.rcode()));
                json.put(
                    "proven", links.stream().allMatch(link -> link.trust() == Link.Trust.SECURE));
                json.put("reason", fault == null ? null : fault.text());
                json.put(
                    "records",
                    fault == null
                        ? links.stream().flatMap(link -> records(link).stream()).toList()
                        : List.of());
                json.put("trace", resolved.trace());
              });
        });
  }

  private void checkDelegation(HttpCall call) {
    Name zone = call.zone();
    call.when(
        recursor().checkDelegation(zone),
        report ->
            call.json(
                200,
                json -> {
                  json.put("zone", zone);
                  json.objects(
                      "servers",
                      report.servers(),
                      (fields, one) -> {
                        fields.put("name", one.name());
                        fields.put("address", one.address());
                        fields.put("serial", one.serial());
                      });
                  json.put("faults", report.faults());
                  json.put("advice", report.advice());
                }));
  }

  private void cache(HttpCall call) throws IOException {
    RecordCache cache = recursor().cache();
    call.jsonList(
        json -> {
          json.put("size", cache.size());
          json.put("bytes", cache.octets());
        },
        "entries",
        cache.list(domain(call), call.count("limit", USUAL_ENTRIES)).iterator(),
        (json, entry) -> {
          json.put("name", entry.name());
          json.put("type", entry.type());
          json.put("ttl", entry.ttl());
          if (entry.learnt() instanceof Link link) {
            json.put("rcode", Rcode.toText(link.rcode()));
            json.put("trust", link.trust().name().toLowerCase(Locale.ROOT));
            json.put("records", records(link.lasting(entry.ttl())));
          } else {
            json.put(
                "servers",
                ((ZoneCut) entry.learnt()).hosts().stream().map(ZoneCut.Host::name).toList());
          }
        });
  }

  private void flush(HttpCall call) {
    call.when(
        recursor().flush(domain(call)),
        count -> call.json(200, json -> json.put("flushed", count)));
  }

  private static Name domain(HttpCall call) {
    return requireNonNullElse(call.optional("name", ZoneNames::parse), Name.ROOT);
  }

  private static int type(String text) {
    int type = Type.parse(text).orElse(0);
    if (!Type.isData(type) && type != Type.ANY) {
      throw new IllegalArgumentException("it is not a type of record");
    }
    return type;
  }

  private static int typeOf(byte[] record) {
    return Octets.u16(record, WireNames.length(record, 0));
  }

  /** Signatures are left out, unless they are the answer. */
  private static List<String> records(Link link) {
    List<String> lines = new ArrayList<>();
    for (byte[] wire : link.answer()) {
      Name owner = Name.copyOf(wire, 0);
      int type = typeOf(wire);
      byte[] data =
          Arrays.copyOfRange(wire, owner.length() + ResourceRecord.FIXED_LENGTH, wire.length);
      if (type != Type.RRSIG || typeOf(link.answer().get(0)) == Type.RRSIG) {
        lines.add(RecordText.describe(new ResourceRecord(owner, type, (int) link.ttl(), data)));
      }
    }
    return lines;
  }
}
