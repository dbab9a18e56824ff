# yaml-language-server: $schema=zoneferry.schema.json
# Lists every zone in a catalog zone, which servers set up like fleet-secondary.yaml follow.
keys:
  fleet: {secret: "cmVwbGFjZSB0aGlzIGV4YW1wbGUga2V5IG5vdyEhISE="}  # make your own: zoneferry keygen fleet

defaults:
  member-of: catalog.invalid
  allow-transfer: {address: 198.51.100.0/24, key: fleet}
  notify:
    - {address: 198.51.100.7, key: fleet}
    - {address: 198.51.100.8, key: fleet}

zones:
  - name: catalog.invalid
    catalog: producer
  - files: ../zones/*.zone
