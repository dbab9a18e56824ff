package org.zoneferry.update;

import java.net.InetAddress;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import org.zoneferry.config.UpdateRule;
import org.zoneferry.dns.Name;
import org.zoneferry.dns.Rcode;
import org.zoneferry.dns.Type;

/** What one client may change in a zone (RFC 3007 section 3): the rules that match it. */
public final class Permission {
  private final List<UpdateRule> all;
  private final List<UpdateRule> mine;

  public Permission(
      List<UpdateRule> rules, InetAddress client, @Nullable Name key, boolean overTls) {
    all = rules;
    mine = rules.stream().filter(rule -> rule.clients().allows(client, key, overTls)).toList();
  }

  public boolean isNone() {
    return mine.isEmpty();
  }

  /** The update as far as the rules let it go: with their lifetimes, and sparing other types. */
  public Update apply(Update update) throws UpdateRefused {
    List<Update.Step> steps = new ArrayList<>(update.steps().size());
    for (Update.Step step : update.steps()) {
      List<UpdateRule> covering =
          mine.stream()
              .filter(
                  rule ->
                      rule.covers(step.name())
                          && (step.type() == Type.ANY || rule.covers(step.type())))
              .toList();
      if (covering.isEmpty()) {
        throw new UpdateRefused(
            Rcode.REFUSED,
            "it may not change "
                + step.name()
                + " "
                + Type.toText(step.type())
                + ": "
                + describe());
      }
      if (step instanceof Update.Add add) {
        steps.add(new Update.Add(add.record(), add.keepsTtl(), covering.get(0).expires()));
      } else if (step instanceof Update.DeleteName) {
        steps.add(
            new Update.DeleteName(
                step.name(), type -> covering.stream().anyMatch(rule -> rule.covers(type))));
      } else {
        steps.add(step);
      }
    }
    return new Update(update.author(), update.prerequisites(), steps);
  }

  private String describe() {
    return mine.stream()
        .map(
            rule ->
                "allow-update rule %d covers %s at %s"
                    .formatted(
                        all.indexOf(rule) + 1,
                        rule.types().isEmpty()
                            ? "all types"
                            : rule.types().stream().map(Type::toText).toList(),
                        rule.names().isEmpty() ? "all names" : rule.names()))
        .collect(Collectors.joining(", and "));
  }
}
