package org.zoneferry.fuzz;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.Arrays;
import java.util.List;
import org.xbill.DNS.DClass;
import org.xbill.DNS.Flags;
import org.xbill.DNS.Message;
import org.xbill.DNS.Name;
import org.xbill.DNS.Record;
import org.xbill.DNS.Section;
import org.xbill.DNS.Type;
import org.zoneferry.dns.Reply;
import org.zoneferry.resolver.cache.LinkChain;
import org.zoneferry.resolver.cache.Question;
import org.zoneferry.resolver.iterate.Sieve;
import org.zoneferry.resolver.iterate.Told;
import org.zoneferry.testing.Dig;

/** Another server's response, from its octets to what a client is sent. */
final class ResponseTarget implements FuzzTarget {
  private static final Name ZONE = Dig.name("one.test");
  private static final Question QUESTION = new Question(Dig.name("www.sub.one.test"), Type.A);

  @Override
  public List<byte[]> corpus() {
    String soa = "2 one.test. SOA ns a 1 2 3 4 5";
    return List.of(
        response(true, "1 www.sub.one.test. A 192.0.2.1", "1 www.other.test. A 192.0.2.2"),
        response(true, "1 www.sub.one.test. CNAME www.other.test."),
        response(true, "1 sub.one.test. DNAME other.test."),
        response(
            true,
            soa,
            "2 one.test. NSEC z A",
            "2 one.test. RRSIG NSEC 13 2 60 20300101000000 20200101000000 1 one.test. AAAA"),
        response(false, "2 sub.one.test. NS ns.sub", "3 ns.sub.one.test. AAAA 2001:db8::1"));
  }

  @Override
  public void check(byte[] input) throws Exception {
    Message response;
    try {
      response = new Message(input);
    } catch (IOException | RuntimeException ignoredByTheResolverToo) {
      return;
    }
    Told told = new Sieve(QUESTION, ZONE, response).read(false);
    if (told instanceof Told.Referral referral) {
      assertThat(referral.cut().zone())
          .matches(
              cut -> cut.subdomain(ZONE) && !cut.equals(ZONE) && QUESTION.name().subdomain(cut));
    } else if (told instanceof Told.Final found) {
      byte[] query = QUESTION.toQuery().toWire();
      Reply reply = new Reply(org.zoneferry.dns.Message.parse(query, query.length));
      reply.begin(Message.MAXLENGTH, null);
      LinkChain.of(List.of(found.link())).answer(reply);
      Message sent = new Message(Arrays.copyOf(reply.writer().bytes(), reply.writer().length()));
      assertThat(sent.getSection(Section.ANSWER))
          .allMatch(record -> record.getName().subdomain(ZONE));
      assertThat(sent.getSection(Section.AUTHORITY))
          .allMatch(record -> record.getName().subdomain(ZONE));
    }
  }

  /** Each line is a section's number, an owner, a type and data. */
  private static byte[] response(boolean authoritative, String... lines) {
    Message response = QUESTION.toQuery();
    if (authoritative) {
      response.getHeader().setFlag(Flags.AA);
    }
    for (String line : lines) {
      String[] words = line.split(" ", 4);
      try {
        response.addRecord(
            Record.fromString(
                Dig.name(words[1]), Type.value(words[2]), DClass.IN, 60, words[3], ZONE),
            Integer.parseInt(words[0]));
      } catch (IOException e) {
        throw new UncheckedIOException(e);
      }
    }
    return response.toWire();
  }
}
