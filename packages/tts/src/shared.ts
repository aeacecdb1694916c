/** Something that a model and its clones all use, and that the last of them disposes of. */
export class Shared {
  readonly #resource: Disposable;
  #holders = 1;

  constructor(resource: Disposable) {
    this.#resource = resource;
  }

  hold(): this {
    this.#holders++;
    return this;
  }

  release(): void {
    if (--this.#holders === 0) this.#resource[Symbol.dispose]();
  }
}
