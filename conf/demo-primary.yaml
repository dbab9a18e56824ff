# The primary that `zoneferry demo` runs. It talks only to the demo's secondary.
listen: "127.0.0.1:5300"
admin: {listen: "127.0.0.1:8053"}
state-dir: ../state/demo-primary

zones:
  - name: example.com
    file: ../zones/example.com.zone
    serial: auto                  # edit the records; the server raises the serial
    allow-transfer: [127.0.0.1]
    notify: ["127.0.0.1:5301"]
    guard: {max-shrink: 30%}      # hold a version that loses more than this
