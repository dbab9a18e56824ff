/* The most that any server could do with one UDP socket: it turns each query round, looking nothing up.
 * Usage: echo PORT LENGTH, where LENGTH is the size of every reply. It listens on loopback. */
#define _GNU_SOURCE
#include <netinet/in.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/socket.h>

#define DATAGRAMS 64

static struct datagram {
  struct sockaddr_in client;
  struct iovec query, reply;
  unsigned char octets[1232];
} datagrams[DATAGRAMS];

static struct mmsghdr queries[DATAGRAMS], replies[DATAGRAMS];

static struct msghdr header(struct datagram *datagram, struct iovec *part) {
  return (struct msghdr){
      .msg_name = &datagram->client, .msg_namelen = sizeof datagram->client, .msg_iov = part, .msg_iovlen = 1};
}

int main(int count, char **words) {
  size_t length = count == 3 ? strtoul(words[2], NULL, 10) : 0;
  if (length == 0 || length > sizeof datagrams->octets) {
    fputs("usage: echo PORT LENGTH\n", stderr);
    return 2;
  }
  struct sockaddr_in address = {
      .sin_family = AF_INET, .sin_port = htons(atoi(words[1])), .sin_addr.s_addr = htonl(INADDR_LOOPBACK)};
  int udp = socket(AF_INET, SOCK_DGRAM, 0), room = 4 << 20, omit = IP_PMTUDISC_OMIT;
  if (setsockopt(udp, SOL_SOCKET, SO_RCVBUF, &room, sizeof room) < 0 ||
      setsockopt(udp, IPPROTO_IP, IP_MTU_DISCOVER, &omit, sizeof omit) < 0 ||
      bind(udp, (struct sockaddr *)&address, sizeof address) < 0) {
    perror("echo");
    return 1;
  }
  for (int n = 0; n < DATAGRAMS; n++) {
    struct datagram *datagram = &datagrams[n];
    datagram->query = (struct iovec){.iov_base = datagram->octets, .iov_len = sizeof datagram->octets};
    datagram->reply = (struct iovec){.iov_base = datagram->octets, .iov_len = length};
    queries[n].msg_hdr = header(datagram, &datagram->query);
    replies[n].msg_hdr = header(datagram, &datagram->reply);
  }
  while (1) {
    int waiting = recvmmsg(udp, queries, DATAGRAMS, MSG_WAITFORONE, NULL);
    for (int n = 0; n < waiting; n++) datagrams[n].octets[2] |= 0x80; /* QR */
    if (waiting > 0) sendmmsg(udp, replies, waiting, 0);
  }
}
