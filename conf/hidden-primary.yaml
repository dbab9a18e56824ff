# yaml-language-server: $schema=zoneferry.schema.json
# A primary that no NS record names. It feeds two public secondaries.
listen: 203.0.113.1

keys:
  xfr: {secret: "cmVwbGFjZSB0aGlzIGV4YW1wbGUga2V5IG5vdyEhISE="}  # make your own: zoneferry keygen xfr

defaults:
  serial: auto
  guard: {max-shrink: 30%}
  allow-transfer:
    - {address: 203.0.113.7, key: xfr}
    - {address: 198.51.100.7, key: xfr}
  notify:
    - {address: 203.0.113.7, key: xfr}
    - {address: 198.51.100.7, key: xfr}

zones:
  - files: ../zones/*.zone
