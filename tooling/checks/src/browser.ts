import { execSync } from "node:child_process";
import { type Browser, chromium } from "playwright-core";

export const ISOLATION: Readonly<Record<string, string>> = {
  "Cross-Origin-Opener-Policy": "same-origin",
  "Cross-Origin-Embedder-Policy": "require-corp",
};

/** Chromium with a microphone and a GPU, both simulated. CHROMIUM names it if it is not on the PATH. */
export function launchChromium(): Promise<Browser> {
  return chromium.launch({
    executablePath: process.env.CHROMIUM ?? execSync("command -v chromium", { encoding: "utf8" }).trim(),
    timeout: 120_000,
    args: [
      "--use-fake-device-for-media-stream",
      "--use-fake-ui-for-media-stream",
      "--autoplay-policy=no-user-gesture-required",
      "--enable-unsafe-webgpu",
      "--use-webgpu-adapter=swiftshader",
    ],
  });
}

/** Opens a page and returns what it puts in `globalThis.outcome`. An uncaught error, or asking another host, throws. */
export async function outcomeOf(browser: Browser, url: string): Promise<unknown> {
  await using context = await browser.newContext();
  const page = await context.newPage();
  const failure = new Promise<never>((_resolve, reject) => {
    page.on("pageerror", reject);
    page.on("crash", () => reject(new Error("The page crashed.")));
    context.route(
      ({ protocol, origin }) => protocol.startsWith("http") && origin !== new URL(url).origin,
      (route) =>
        route.abort().finally(() => reject(new Error(`The page asked for ${route.request().url()}.`))),
    );
  });
  const outcome = async () => {
    const timeout = 300_000;
    await page.goto(url, { timeout });
    return (
      await page.waitForFunction("globalThis.outcome", undefined, { timeout, polling: 100 })
    ).jsonValue();
  };
  return await Promise.race([failure, outcome()]);
}
