# yaml-language-server: $schema=zoneferry.schema.json
# Serves whatever the catalog zone of fleet-primary.yaml lists. New zones need no change here.
keys:
  fleet: {secret: "cmVwbGFjZSB0aGlzIGV4YW1wbGUga2V5IG5vdyEhISE="}  # the primary's key

zones:
  - name: catalog.invalid
    primaries: {address: 203.0.113.1, key: fleet}
    catalog:
      role: consumer
      members:
        guard: {max-shrink: 30%}
      groups:
        signed:
          guard: {dnssec: true}
