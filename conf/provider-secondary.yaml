# yaml-language-server: $schema=zoneferry.schema.json
# A second home for zones that are edited at a DNS provider.
defaults:
  primaries: [xfr1.provider.example, xfr2.provider.example]
  allow-notify: 198.51.100.0/24  # providers often notify from other hosts
  max-refresh: 15m
  guard: {max-shrink: 30%}

zones:
  - name: example.com
  - name: example.org
