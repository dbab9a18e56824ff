# yaml-language-server: $schema=zoneferry.schema.json
# A server that receives one zone and hands out another, both signed with TSIG and over TLS.
tls:
  certificate: tls/ns2.pem
  private-key: tls/ns2.key

keys:
  xfr: {secret: "cmVwbGFjZSB0aGlzIGV4YW1wbGUga2V5IG5vdyEhISE="}  # make your own: zoneferry keygen xfr

zones:
  - name: example.org
    primaries:
      - address: 203.0.113.1
        key: xfr
        tls: {name: ns1.example.org}

  - name: example.com
    file: ../zones/example.com.zone
    allow-transfer: {address: 198.51.100.0/24, key: xfr, tls: true}
    notify: {address: 198.51.100.7, key: xfr}
