package org.zoneferry.config.migrate;

import java.util.Map;
import java.util.TreeMap;
import java.util.function.BinaryOperator;

/**
 * A set of clients, told apart by their address and the key they sign with.
 *
 * @param others the addresses of those that use no key, or one that {@code byKey} lacks
 */
record Clients(AddressSet others, Map<String, AddressSet> byKey) {
  static final Clients NOBODY = from(AddressSet.Whole.NONE);
  static final Clients EVERYONE = from(AddressSet.Whole.ALL);

  static Clients from(AddressSet addresses) {
    return new Clients(addresses, Map.of());
  }

  static Clients signingWith(String key) {
    return new Clients(AddressSet.Whole.NONE, Map.of(Draft.canonical(key), AddressSet.Whole.ALL));
  }

  Clients plus(Clients other) {
    return combine(other, AddressSet::plus);
  }

  Clients and(Clients other) {
    return combine(other, AddressSet::and);
  }

  Clients minus(Clients other) {
    return combine(other, AddressSet::minus);
  }

  /** The addresses that belong to the set whatever key they use, if any. */
  AddressSet regardlessOfKey() {
    return byKey.values().stream().reduce(others, AddressSet::and);
  }

  boolean isEmpty() {
    return others.isEmpty() && byKey.values().stream().allMatch(AddressSet::isEmpty);
  }

  boolean isEveryone() {
    return regardlessOfKey().equals(AddressSet.Whole.ALL);
  }

  AddressSet using(String key) {
    return byKey.getOrDefault(key, others);
  }

  private Clients combine(Clients other, BinaryOperator<AddressSet> operator) {
    Map<String, AddressSet> combined = new TreeMap<>(byKey);
    combined.putAll(other.byKey);
    combined.replaceAll((key, unused) -> operator.apply(using(key), other.using(key)));
    return new Clients(operator.apply(others, other.others), combined);
  }
}
