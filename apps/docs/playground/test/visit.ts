import assert from "node:assert/strict";
import { readFile } from "node:fs/promises";
import { join } from "node:path";
import { type Audio, decodeAudio } from "@melisma/audio";
import axe from "axe-core";
import type { Browser, Locator, Page } from "playwright-core";
import type { Site } from "./serve.ts";

/** A piece of sound that the page handed to Web Audio. */
export interface Played {
  /** On the audio clock, in frames. */
  readonly at: number;
  readonly samples: number[];
  /** Whether a job was still running. */
  readonly whileWorking: boolean;
}

/** Records what is played. It also takes WebAssembly from the page, though not from workers, where all work belongs. */
const TAP = `{
  delete globalThis.WebAssembly;
  globalThis.played = [];
  const { start } = AudioBufferSourceNode.prototype;
  AudioBufferSourceNode.prototype.start = function (when) {
    const whileWorking = document.querySelector(".pg progress") !== null;
    played.push({ at: Math.round(when * this.context.sampleRate), samples: this.buffer.getChannelData(0).slice(), whileWorking });
    start.call(this, when);
  };
}`;

/** A person at one page of the playground. Console errors and requests that leave the site become `problems`. */
export class Visit {
  readonly page: Page;
  readonly site: Site;
  readonly problems: string[] = [];
  readonly #screenshots: string | undefined;

  private constructor(page: Page, site: Site, screenshots: string | undefined) {
    this.page = page;
    this.site = site;
    this.#screenshots = screenshots;
  }

  static async begin(browser: Browser, site: Site, screenshots: string | undefined): Promise<Visit> {
    const context = await browser.newContext({
      viewport: { width: 1200, height: 900 },
      reducedMotion: "reduce",
      permissions: ["clipboard-read", "clipboard-write"],
    });
    context.setDefaultTimeout(180_000);
    await context.addInitScript(TAP);
    const visit = new Visit(await context.newPage(), site, screenshots);
    const { problems } = visit;
    context.on("weberror", (error) => problems.push(String(error.error())));
    context.on("console", (message) => {
      if (message.type() === "error" && !site.outage)
        problems.push(`${message.text()} (${message.location().url})`);
    });
    context.on("request", (request) => {
      if (!request.url().startsWith(site.url) && !/^(blob|data):/.test(request.url()))
        problems.push(`Requested ${request.url()}`);
    });
    return visit;
  }

  async open(name: string): Promise<void> {
    this.site.requests.length = 0;
    await this.page.goto(`${this.site.url}playground/${name && `${name}.html`}`);
    await this.page.getByText("WebAssembly SIMD on one thread").waitFor();
    assert.deepEqual(this.weightsFetched(), [], "No model loads before it is needed.");
  }

  weightsFetched(): string[] {
    return this.site.requests.filter((path) => path.endsWith(".safetensors"));
  }

  control(role: Parameters<Page["getByRole"]>[0], name: string | RegExp): Locator {
    return this.page.locator(".pg").getByRole(role, { name, exact: true });
  }

  press(name: string | RegExp): Promise<void> {
    return this.control("button", name).click();
  }

  async give(button: string, name: string, bytes: Uint8Array): Promise<void> {
    const [chooser] = await Promise.all([this.page.waitForEvent("filechooser"), this.press(button)]);
    await chooser.setFiles({ name, mimeType: "application/octet-stream", buffer: Buffer.from(bytes) });
  }

  /** Waits for the work to end, and checks the outcome or the error that it ends with. */
  async ends(expected: RegExp): Promise<void> {
    const ending = this.page
      .locator(".pg :is([role=alert], [role=status])")
      .filter({ hasText: /\S/, hasNotText: /^\s*Working\s*$/ });
    assert.match((await ending.innerText()).trim(), expected);
  }

  /** For a change of settings, which starts work after a moment. */
  async reruns(change: () => Promise<unknown>, expected: RegExp): Promise<void> {
    const started = await this.page.evaluateHandle(() => ({
      promise: new Promise((resolve) => {
        new MutationObserver(resolve).observe(document.querySelector(".pg-status") as Node, {
          childList: true,
        });
      }),
    }));
    await change();
    await started.evaluate(({ promise }) => promise.then(() => {}));
    await this.ends(expected);
  }

  async download(button: string): Promise<{ name: string; bytes: Buffer }> {
    const [download] = await Promise.all([this.page.waitForEvent("download"), this.press(button)]);
    return { name: download.suggestedFilename(), bytes: await readFile(await download.path()) };
  }

  async downloadAudio(): Promise<Audio & { name: string }> {
    const { name, bytes } = await this.download("Download WAV");
    return { name, ...(await decodeAudio(bytes)) };
  }

  /** Since the last call. */
  played(): Promise<Played[]> {
    return this.page.evaluate(
      "played.splice(0, Infinity).slice(0, 12).map((piece) => ({ ...piece, samples: [...piece.samples] }))",
    );
  }

  async position(): Promise<number> {
    return Number(await this.control("slider", "Position").inputValue());
  }

  /** Only if screenshots were asked for. */
  async photograph(name: string): Promise<void> {
    if (!this.#screenshots) return;
    await this.page.evaluate("scrollTo(0, 0)");
    await this.page.screenshot({ path: join(this.#screenshots, `${name}.png`), fullPage: true });
  }

  /** Checks the page as it stands for accessibility, in both modes and at a phone's width. */
  async inspect(name: string): Promise<void> {
    const { page } = this;
    await page.evaluate(axe.source);
    for (const [look, colorScheme, width] of [
      ["dark", "dark", 1200],
      ["phone", "light", 360],
      ["light", "light", 1200],
    ] as const) {
      await page.emulateMedia({ colorScheme });
      await page.setViewportSize({ width, height: 900 });
      await page.locator(colorScheme === "dark" ? "html.dark" : "html:not(.dark)").waitFor();
      await this.photograph(`${name}-${look}`);
      if (look === "phone") {
        assert.equal(
          await page.evaluate("document.documentElement.scrollWidth"),
          width,
          `${name} fits a phone.`,
        );
        continue;
      }
      const { violations } = await page.evaluate<axe.AxeResults>(
        `axe.run(".pg", { resultTypes: ["violations"] })`,
      );
      assert.deepEqual(
        violations.flatMap(({ id, nodes }) => nodes.map(({ html }) => `${look}, ${id}: ${html}`)),
        [],
      );
    }
  }
}
