# yaml-language-server: $schema=/usr/share/doc/zoneferry/conf/zoneferry.schema.json
#
# Every key is described in /usr/share/doc/zoneferry/docs/configuration.md. After a change:
#   zoneferry check-config && systemctl reload zoneferry

# Only this host can ask. To answer on every address, use ["0.0.0.0", "::"] and restart.
listen: ["127.0.0.1"]

# The status page, metrics, and the interface that the zoneferry command uses.
admin: {listen: "127.0.0.1:8053"}

# The only folder that the service may write.
state-dir: /var/lib/zoneferry

# TSIG keys. `zoneferry keygen xfr` makes one.
#keys:
#  xfr: {algorithm: hmac-sha256, secret-file: xfr.secret}

#zones:
#  - name: example.com                  # a primary zone has a file
#    file: zones/example.com.zone
#    allow-transfer: {address: 203.0.113.7, key: xfr}
#    notify: {address: 203.0.113.7, key: xfr}
#
#  - name: example.org                  # a secondary zone has primaries
#    primaries: {address: 203.0.113.1, key: xfr}
