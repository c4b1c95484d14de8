import { once } from "node:events";
import { createServer } from "node:net";

const STATUS_REQUEST = Buffer.from([0x10, 0x04]);
const ALL_IS_WELL = Buffer.from([0x12]);

/** A receipt printer on a loopback port that keeps what it is sent, until the test ends. */
export async function loopbackPrinter(t) {
  const chunks = [];
  const server = createServer((socket) => {
    socket.unref().on("error", () => socket.destroy());
    socket.on("data", (chunk) => {
      chunks.push(chunk);
      for (let at = 0; chunk.subarray(at, at + 2).equals(STATUS_REQUEST); at += 3)
        socket.write(ALL_IS_WELL);
    });
  });
  await once(server.listen(0, "127.0.0.1"), "listening");
  t.after(() => server.close());
  return {
    address: `tcp://127.0.0.1:${server.address().port}`,
    bytes: () => Buffer.concat(chunks),
  };
}
