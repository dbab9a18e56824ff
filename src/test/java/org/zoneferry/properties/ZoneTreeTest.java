package org.zoneferry.properties;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.NavigableMap;
import java.util.Random;
import java.util.Set;
import java.util.stream.Collectors;
import net.jqwik.api.Arbitrary;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.Provide;
import net.jqwik.api.lifecycle.AddLifecycleHook;
import org.zoneferry.dns.Name;
import org.zoneferry.dns.ResourceRecord;
import org.zoneferry.dns.Type;
import org.zoneferry.properties.Generators.Step;
import org.zoneferry.testing.Dig;
import org.zoneferry.testing.ZoneRecords;
import org.zoneferry.zone.Change;
import org.zoneferry.zone.Delta;
import org.zoneferry.zone.InvalidZoneException;
import org.zoneferry.zone.Node;
import org.zoneferry.zone.Zone;
import org.zoneferry.zone.ZoneDiff;
import org.zoneferry.zone.ZoneEditor;

@AddLifecycleHook(Seeded.class)
class ZoneTreeTest {
  private static final List<org.xbill.DNS.Name> SORTABLE =
      Generators.NAMES.stream().map(name -> Dig.name(name.toString())).toList();

  @Provide
  Arbitrary<List<Step>> histories() {
    return Generators.histories(40);
  }

  @Property
  void everyVersionMatchesTheModelAndIsLeftAloneByLaterOnes(@ForAll("histories") List<Step> steps) {
    Model model = new Model();
    Zone zone = model.build();
    IdentityHashMap<Zone, Set<ResourceRecord>> versions = new IdentityHashMap<>();
    for (Step step : steps) {
      zone = ZoneRecords.apply(step.fold() ? zone.folded() : zone, model.take(step));
      assertMatches(zone, model);
      versions.put(zone, model.records());
    }
    assertMatches(Zone.fromSnapshot(Generators.ORIGIN, zone.snapshot()), model);
    versions.forEach((version, records) -> assertThat(ZoneRecords.of(version)).isEqualTo(records));
  }

  @Property
  void theBuilderTakesRecordsInAnyOrderAndKeepsOneOfEach(
      @ForAll("histories") List<Step> steps, @ForAll long order) {
    Model model = new Model();
    steps.forEach(model::take);
    List<ResourceRecord> twice = new ArrayList<>(model.records());
    twice.addAll(model.records());
    Collections.shuffle(twice, new Random(order));

    assertMatches(ZoneRecords.build(Generators.ORIGIN, twice), model);
  }

  @Property
  void aDifferenceIsExactAndLeadsBothWays(
      @ForAll("histories") List<Step> earlier, @ForAll("histories") List<Step> later)
      throws InvalidZoneException {
    Model model = new Model();
    Zone from = model.build();
    for (Step step : earlier) {
      from = from.apply(model.take(step));
    }
    Set<ResourceRecord> before = model.records();
    ZoneEditor editor = new ZoneEditor(from);
    for (Step step : later) {
      editor.apply(model.take(step));
    }
    Zone to = editor.result();

    for (Delta delta :
        List.of(
            ZoneDiff.between(from, to),
            ZoneDiff.between(from.folded(), model.build()),
            editor.netChange())) {
      assertThat(delta.removed())
          .containsExactlyInAnyOrderElementsOf(onlyIn(before, model.records()));
      assertThat(delta.added())
          .containsExactlyInAnyOrderElementsOf(onlyIn(model.records(), before));
      assertMatches(from.apply(delta), model);
      assertThat(ZoneRecords.of(to.apply(delta.inverse()))).isEqualTo(before);
    }
    Change counted = ZoneDiff.between(from, to, 0);
    assertThat(counted.removed()).isEqualTo(onlyIn(before, model.records()).size());
    assertThat(counted.added()).isEqualTo(onlyIn(model.records(), before).size());
  }

  private static List<ResourceRecord> onlyIn(Set<ResourceRecord> these, Set<ResourceRecord> those) {
    return these.stream()
        .filter(record -> record.type() != Type.SOA && !those.contains(record))
        .toList();
  }

  private static void assertMatches(Zone zone, Model model) {
    assertThat(ZoneRecords.of(zone)).isEqualTo(model.records());
    assertThat(zone.size()).isEqualTo(model.build().size());
    Set<Name> names = model.names();
    assertThat(zone.sortedNodes().stream().map(Node::name).toList())
        .isEqualTo(
            names.stream()
                .sorted(Comparator.comparing(name -> Dig.name(name.toString())))
                .toList());
    Set<Name> parents = names.stream().map(Name::parent).collect(Collectors.toSet());
    assertThat(
            Generators.NAMES.stream()
                .filter(name -> zone.find(name) != null)
                .collect(Collectors.toSet()))
        .isEqualTo(names);
    for (Name name : names) {
      assertThat(zone.find(name).hasChildren())
          .as("children of %s", name)
          .isEqualTo(parents.contains(name));
      assertThat(zone.find(name).hasWildcardChild())
          .as("wildcard at %s", name)
          .isEqualTo(names.contains(name.child("*")));
    }
    assertFloors(zone, model, Type.NSEC);
    assertFloors(zone, model, Type.NSEC3);
  }

  private static void assertFloors(Zone zone, Model model, int type) {
    NavigableMap<org.xbill.DNS.Name, Name> chain = model.chain(type);
    List<Name> expected = new ArrayList<>();
    List<Name> found = new ArrayList<>();
    for (int i = 0; i < SORTABLE.size(); i++) {
      Name name = Generators.NAMES.get(i);
      for (boolean inclusive : List.of(true, false)) {
        var floor = chain.headMap(SORTABLE.get(i), inclusive).lastEntry();
        expected.add(floor == null ? null : floor.getValue());
        Node node = zone.floor(type, name.wire(), 0, name.length(), inclusive);
        found.add(node == null ? null : node.name());
      }
    }
    assertThat(found).as("floors of type %d", type).isEqualTo(expected);
  }
}
