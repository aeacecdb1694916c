import type { Redis, RedisOptions } from "ioredis";
import { messageOf } from "../files.ts";

/** Part of the stored format. Separate fleets use separate Redis databases. */
export const QUEUE_NAME = "melisma";

const CONNECT_TIMEOUT_MS = 4000;

export interface QueueOptions {
  /** For a URL without one. Unlike a command line, it is hidden from the machine's other users. */
  readonly password?: string;
  /** Hears of trouble that is being waited out, such as a lost connection. */
  readonly onNotice?: (message: string) => void;
}

interface Address {
  readonly options: Pick<RedisOptions, "host" | "port" | "db" | "username" | "password" | "tls">;
  /** Without user and password. */
  readonly name: string;
}

/** Its errors do not repeat the URL, as there is no telling which part of a bad one is the password. */
export function parseAddress(text: string, fallbackPassword?: string): Address {
  try {
    const { protocol, hostname, host, port, pathname, username, password, search, hash } = new URL(text);
    if (/^rediss?:$/.test(protocol) && hostname && /^(\/\d*)?$/.test(pathname) && !search && !hash) {
      const options = {
        host: hostname.replace(/^\[|\]$/g, ""),
        port: Number(port || 6379),
        db: Number(pathname.slice(1)),
        username: decodeURIComponent(username) || undefined,
        password: decodeURIComponent(password) || fallbackPassword || undefined,
        tls: protocol === "rediss:" ? {} : undefined,
      };
      return { options, name: `${protocol}//${host}${pathname}` };
    }
  } catch {
    // The error holds the URL.
  }
  throw new RangeError(
    "The queue's URL must be redis://[USER:PASSWORD@]HOST[:PORT][/DATABASE], or rediss://… for TLS, with any / ? # % in the password percent-encoded.",
  );
}

async function loadLibraries() {
  try {
    const [bullmq, ioredis] = await Promise.all([import("bullmq"), import("ioredis")]);
    return { bullmq, Redis: ioredis.Redis };
  } catch (error) {
    if ((error as NodeJS.ErrnoException).code !== "ERR_MODULE_NOT_FOUND") throw error;
    const missing = new Error("A queue needs two more packages; add them with: npm install bullmq ioredis");
    throw Object.assign(missing, { code: "ERR_MODULE_NOT_FOUND" });
  }
}

export interface Connection {
  readonly bullmq: typeof import("bullmq");
  readonly redis: Redis;
  /** Passes on an error that is being waited out, unless it was the last one too. */
  complain(error: unknown): void;
}

/** Fails at once if Redis cannot be used now. From then on it reconnects for ever, and commands wait for that. */
export async function connect(url: string, { password, onNotice }: QueueOptions): Promise<Connection> {
  const { options, name } = parseAddress(url, password);
  const { bullmq, Redis } = await loadLibraries();
  // Only text is taken from the client's errors, as they carry the arguments of AUTH. A server may echo those too.
  const describe = (error: unknown) => {
    const text = messageOf(error) || String((error as NodeJS.ErrnoException).code);
    return (options.password ? text.replaceAll(options.password, "…") : text).replace(/\.$/, "");
  };
  let state: "new" | "up" | "down" = "new";
  const redis = new Redis({
    ...options,
    lazyConnect: true,
    maxRetriesPerRequest: null,
    keepAlive: 10_000,
    disconnectTimeout: 100,
    retryStrategy: (attempts) => (state === "new" ? null : Math.min(100 * attempts, 2000)),
  });
  let timer: NodeJS.Timeout | undefined;
  try {
    await new Promise((resolve, reject) => {
      timer = setTimeout(() => reject(new Error("it does not answer")), CONNECT_TIMEOUT_MS);
      redis.on("error", reject);
      redis
        .connect()
        .then(() => redis.ping())
        .then(resolve, reject);
    });
  } catch (error) {
    redis.disconnect();
    const cause = describe(error);
    const remedy = /AUTH|WRONGPASS|NOPERM/.test(cause)
      ? "check the user and password"
      : "check the URL, and that the server is running";
    throw new Error(`Cannot use Redis at ${name} (${cause}); ${remedy}.`);
  } finally {
    clearTimeout(timer);
  }
  state = "up";
  let lastComplaint: string | undefined;
  const complain = (error: unknown) => {
    const cause = describe(error);
    // Each of BullMQ's connections reports an outage, and a restart of Redis loses the jobs and their locks.
    const isExpected =
      /ECONN|EPIPE|ETIMEDOUT|Connection is closed|Missing (key|lock)|renew lock|Lock mismatch/;
    if (isExpected.test(cause) || cause === lastComplaint) return;
    lastComplaint = cause;
    onNotice?.(`Redis at ${name} reports trouble (${cause}); trying again.`);
  };
  redis.on("error", complain);
  redis.on("reconnecting", () => {
    if (state === "up") onNotice?.(`Lost Redis at ${name}; waiting for it to come back.`);
    state = "down";
  });
  redis.on("ready", () => {
    if (state === "down") onNotice?.(`Redis at ${name} is back.`);
    state = "up";
  });
  return { bullmq, redis, complain };
}

/** Waits for a last exchange with Redis, but not for one that is down. */
export async function briefly(exchange: Promise<unknown>): Promise<void> {
  let timer: NodeJS.Timeout | undefined;
  const deadline = new Promise((resolve) => {
    timer = setTimeout(resolve, 1000);
  });
  await Promise.race([exchange.catch(() => {}), deadline]);
  clearTimeout(timer);
}
