// SPDX-License-Identifier: GPL-2.0
/*
 * nbd-link connect|reconnect INDEX PORT PATIENCE: join /dev/nbdINDEX to the
 * export "disk" of a server on the loopback.  Without a connection, I/O waits for
 * PATIENCE seconds and then fails.
 *
 * Debian 12's nbd-client cannot reconnect a device that is held open.
 */

#include <arpa/inet.h>
#include <endian.h>
#include <err.h>
#include <linux/genetlink.h>
#include <linux/nbd-netlink.h>
#include <netinet/tcp.h>
#include <stdint.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

/* After this long the kernel sends again what a dead server had taken. */
#define RESEND_SECONDS	5
#define CONNECT_TRIES	600

struct message {
	struct nlmsghdr header;
	struct genlmsghdr generic;
	char attributes[4096];
};

struct export {
	int socket;
	uint64_t bytes, flags;
};

/* The server may still be starting. */
static int reach_server(int port)
{
	struct sockaddr_in address = { .sin_family = AF_INET, .sin_port = htons(port) };
	int on = 1;

	address.sin_addr.s_addr = htonl(INADDR_LOOPBACK);
	for (int try = 0; try < CONNECT_TRIES; try++) {
		int fd = socket(AF_INET, SOCK_STREAM, 0);

		setsockopt(fd, IPPROTO_TCP, TCP_NODELAY, &on, sizeof(on));
		if (!connect(fd, (struct sockaddr *)&address, sizeof(address)))
			return fd;
		close(fd);
		usleep(50000);
	}
	errx(1, "no server on port %d", port);
}

static struct export open_export(int port)
{
	/* Flags (fixed newstyle, no padding), magic, NBD_OPT_EXPORT_NAME, length, name. */
	static const char choice[] = "\0\0\0\3IHAVEOPT\0\0\0\1\0\0\0\4disk";
	int fd = reach_server(port);
	char greeting[18];
	uint64_t bytes;
	uint16_t flags;

	if (recv(fd, greeting, sizeof(greeting), MSG_WAITALL) != sizeof(greeting) ||
	    write(fd, choice, sizeof(choice) - 1) < 0 ||
	    recv(fd, &bytes, sizeof(bytes), MSG_WAITALL) != sizeof(bytes) ||
	    recv(fd, &flags, sizeof(flags), MSG_WAITALL) != sizeof(flags))
		errx(1, "the server ended the handshake");
	return (struct export) { fd, be64toh(bytes), be16toh(flags) };
}

static void begin(struct message *message, int family, int command)
{
	*message = (struct message) {
		.header = { NLMSG_LENGTH(GENL_HDRLEN), family, NLM_F_REQUEST | NLM_F_ACK, 0, 0 },
		.generic = { .cmd = command, .version = 1 },
	};
}

/* With no @data, the attribute's @length bytes are the attributes added next. */
static void add(struct message *message, int type, const void *data, size_t length)
{
	struct nlattr *attribute = (void *)message + message->header.nlmsg_len;

	*attribute = (struct nlattr) { NLA_HDRLEN + length, type | (data ? 0 : NLA_F_NESTED) };
	message->header.nlmsg_len += NLA_HDRLEN;
	if (data) {
		memcpy(attribute + 1, data, length);
		message->header.nlmsg_len += NLA_ALIGN(length);
	}
}

static void add_u64(struct message *message, int type, uint64_t value)
{
	add(message, type, &value, sizeof(value));
}

/* Replaces @message with the first answer to it. */
static void exchange(struct message *message)
{
	int fd = socket(AF_NETLINK, SOCK_RAW, NETLINK_GENERIC);
	struct nlmsgerr *result = NLMSG_DATA(&message->header);

	if (write(fd, message, message->header.nlmsg_len) < 0 ||
	    read(fd, message, sizeof(*message)) < 0)
		err(1, "netlink");
	if (message->header.nlmsg_type == NLMSG_ERROR && result->error)
		errx(1, "the kernel refused: %s", strerror(-result->error));
	close(fd);
}

static int nbd_family(void)
{
	struct message message;
	struct nlattr *attribute = (void *)message.attributes;

	begin(&message, GENL_ID_CTRL, CTRL_CMD_GETFAMILY);
	add(&message, CTRL_ATTR_FAMILY_NAME, NBD_GENL_FAMILY_NAME, sizeof(NBD_GENL_FAMILY_NAME));
	exchange(&message);
	while (attribute->nla_type != CTRL_ATTR_FAMILY_ID)
		attribute = (void *)attribute + NLA_ALIGN(attribute->nla_len);
	return *(uint16_t *)(attribute + 1);
}

int main(int argc, char **argv)
{
	size_t fd_attribute = NLA_HDRLEN + sizeof(int);
	struct message message;
	struct export export;
	uint32_t index;

	if (argc != 5)
		errx(2, "usage: nbd-link connect|reconnect INDEX PORT PATIENCE");
	index = atoi(argv[2]);
	export = open_export(atoi(argv[3]));

	if (strcmp(argv[1], "connect")) {
		begin(&message, nbd_family(), NBD_CMD_RECONFIGURE);
	} else {
		begin(&message, nbd_family(), NBD_CMD_CONNECT);
		add_u64(&message, NBD_ATTR_SIZE_BYTES, export.bytes);
		add_u64(&message, NBD_ATTR_BLOCK_SIZE_BYTES, 512);
		add_u64(&message, NBD_ATTR_SERVER_FLAGS, export.flags);
	}
	add(&message, NBD_ATTR_INDEX, &index, sizeof(index));
	add_u64(&message, NBD_ATTR_TIMEOUT, RESEND_SECONDS);
	add_u64(&message, NBD_ATTR_DEAD_CONN_TIMEOUT, atoi(argv[4]));
	add(&message, NBD_ATTR_SOCKETS, NULL, NLA_HDRLEN + fd_attribute);
	add(&message, NBD_SOCK_ITEM, NULL, fd_attribute);
	add(&message, NBD_SOCK_FD, &export.socket, sizeof(export.socket));
	exchange(&message);
	return 0;
}
