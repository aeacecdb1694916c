import { OnnxError } from "./error.ts";

/** Where a file is, on a disk or a server. */
export interface Place {
  readonly name: string;
  readonly fileName: string;
  /** These two are for a disk. */
  readonly path?: string;
  exists?(): Promise<boolean>;
  /** Undefined if there is no such file. */
  read(signal?: AbortSignal): Promise<Uint8Array | undefined>;
  /** Another file, by its path from this one's folder. */
  beside(relativePath: string): Place;
}

/** Finds the model that `location` names. In a folder, that is `usualName`, or else the only one. */
export type Locator = (location: string | URL, usualName: string | undefined) => Promise<Place>;

function atAddress(url: URL): Place {
  // A query often holds a token, which must stay out of messages.
  const name = /^https?:/.test(url.protocol) ? url.origin + url.pathname : `The ${url.protocol} model`;
  const lastPart = url.pathname.slice(url.pathname.lastIndexOf("/") + 1);
  return {
    name,
    fileName: decoded(lastPart),
    async read(signal) {
      try {
        const response = await fetch(url, { signal });
        if (response.ok) return new Uint8Array(await response.arrayBuffer());
        await response.body?.cancel();
        if (response.status === 404) return undefined;
        throw new OnnxError(name, `the server answered ${response.status}; check the address.`);
      } catch (cause) {
        signal?.throwIfAborted();
        if (cause instanceof OnnxError) throw cause;
        throw new OnnxError(name, "it cannot be fetched; check the address and the connection.", { cause });
      }
    },
    beside(relativePath) {
      const encoded = relativePath.split("/").map(encodeURIComponent).join("/");
      if (URL.canParse(encoded, url.href)) return atAddress(new URL(encoded, url));
      // Nothing lies beside a blob: or data: address.
      return { ...this, name: relativePath, read: async () => undefined };
    },
  };
}

function decoded(encoded: string): string {
  try {
    return decodeURIComponent(encoded);
  } catch {
    return encoded;
  }
}

/** A folder's address ends in a slash. */
export const locateOnWeb: Locator = async (location, usualName) => {
  const base = (globalThis as { location?: { href: string } }).location?.href;
  if (!URL.canParse(String(location), base)) {
    throw new OnnxError(
      String(location),
      "it is not an address that can be fetched; give a URL or the bytes.",
    );
  }
  const url = new URL(location, base);
  return usualName && url.pathname.endsWith("/") ? atAddress(url).beside(usualName) : atAddress(url);
};
