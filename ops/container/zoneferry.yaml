# The image's configuration. Mount your own folder over /etc/zoneferry, and add zones to a copy of this.
listen: ["0.0.0.0:5353"]          # unprivileged; publish it as port 53
admin: {listen: "0.0.0.0:8053"}   # all but the health routes need the token
state-dir: /var/lib/zoneferry
