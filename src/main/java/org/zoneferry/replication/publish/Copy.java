package org.zoneferry.replication.publish;

import java.util.List;
import org.jspecify.annotations.Nullable;
import org.zoneferry.config.ZoneConfig;
import org.zoneferry.config.ZoneSource;
import org.zoneferry.dns.Serial;
import org.zoneferry.dns.Soa;
import org.zoneferry.sign.keys.KeyStep;
import org.zoneferry.sign.keys.Keychain;
import org.zoneferry.store.Hold;
import org.zoneferry.store.SavedState;
import org.zoneferry.store.Version;
import org.zoneferry.update.Layer;
import org.zoneferry.zone.CatalogZone;
import org.zoneferry.zone.Zone;

/**
 * What this server has of a zone, all of it durable.
 *
 * @param version the newest one, which is known even if its stored records were damaged
 * @param members set for a catalog zone
 * @param warnings what was dropped or mended on the way in
 */
public record Copy(
    @Nullable Zone zone,
    @Nullable Version version,
    @Nullable CatalogZone members,
    List<String> warnings,
    @Nullable Hold hold,
    SavedState saved,
    Layer updates) {

  public static final Copy NONE =
      new Copy(null, null, null, List.of(), null, SavedState.BLANK, Layer.NONE);

  /** The served serial. */
  public @Nullable Serial serial() {
    return zone == null ? null : zone.serial();
  }

  /** The serial by which the zone's primaries know the served data. */
  public @Nullable Serial sourceSerial() {
    return saved.signing() == null || zone == null ? serial() : saved.signing().upstream();
  }

  public @Nullable Keychain keys() {
    return saved.signing() == null ? null : (Keychain) saved.signing().keys();
  }

  /** Whether the signer makes its versions, whatever the settings say. */
  public boolean hasKeys() {
    Keychain keys = keys();
    return keys != null && keys.step() != KeyStep.OFF;
  }

  public @Nullable Soa soa() {
    return zone == null ? null : zone.soa();
  }

  public int records() {
    return zone == null ? 0 : zone.recordCount();
  }

  public long number() {
    return version == null ? 0 : version.number();
  }

  /** Whether updates make its versions, besides its file. */
  public boolean isDynamic(ZoneConfig config) {
    return config.source() instanceof ZoneSource.File
        && (!updates.isEmpty() || !config.settings().allowUpdate().isEmpty());
  }

  /** Another form of the same version. */
  public Copy with(Zone folded) {
    return new Copy(folded, version, members, warnings, hold, saved, updates);
  }

  public Copy with(SavedState newSaved) {
    return new Copy(zone, version, members, warnings, hold, newSaved, updates);
  }

  public Copy holding(@Nullable Hold newHold) {
    return new Copy(zone, version, members, warnings, newHold, saved, updates);
  }

  Copy with(Layer layer) {
    return new Copy(zone, version, members, warnings, hold, saved, layer);
  }
}
