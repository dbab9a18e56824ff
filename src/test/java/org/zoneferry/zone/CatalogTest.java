package org.zoneferry.zone;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.HashMap;
import java.util.Map;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.zoneferry.dns.Name;

class CatalogTest {
  @Test
  void behavesLikeAMapWhileZonesComeAndGo() {
    Random random = new Random(11);
    Catalog catalog = new Catalog();
    Map<Name, Catalog.Entry> model = new HashMap<>();
    for (int step = 0; step < 50_000; step++) {
      int number = random.nextInt(step < 25_000 ? 2000 : 20);
      Name name = number == 0 ? Name.ROOT : Name.parse("z" + number);
      byte[] below = name.child("www").wire();
      assertThat(catalog.enclosing(below, 0, below.length))
          .isEqualTo(model.getOrDefault(name, model.get(Name.ROOT)));
      if (random.nextBoolean()) {
        Catalog.Entry entry =
            random.nextBoolean() ? Catalog.Unavailable.EMPTY : Catalog.Unavailable.EXPIRED;
        catalog.put(name, entry);
        model.put(name, entry);
      } else {
        catalog.remove(name);
        model.remove(name);
      }
    }
    assertThat(catalog.slots().stream().map(CatalogSlot::name))
        .containsExactlyInAnyOrderElementsOf(model.keySet());
  }
}
