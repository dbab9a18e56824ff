# The secondary that `zoneferry demo` runs. It talks only to the demo's primary.
listen: "127.0.0.1:5301"
admin: {listen: "127.0.0.1:8054"}
state-dir: ../state/demo-secondary

zones:
  - name: example.com
    primaries: ["127.0.0.1:5300"]
