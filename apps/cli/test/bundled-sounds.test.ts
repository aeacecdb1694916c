import { expect, test } from "vitest";
import { sandbox } from "./sandbox.ts";

const likeliest = ({ scores }) => Object.keys(scores).toSorted((a, b) => scores[b] - scores[a])[0];

test.each([
  ["puppy barks", "dog bark"],
  ["a downpour", "rain"],
])("%s makes different clips, which the bundled classifier mostly calls %s", async (prompt, label) => {
  const { run, audio } = sandbox();
  await run(`generate ${prompt} -o takes --count 4 --duration 2.5 --seed 1 --threads 1`);
  expect(await audio("takes/0001.wav")).not.toEqual(await audio("takes/0002.wav"));
  const heard = (await run("classify takes --json")).json().map(likeliest);
  expect(heard.filter((each) => each === label).length).toBeGreaterThanOrEqual(3);
});

test("a prompt with nothing known is refused with the list of sounds", async () => {
  const { run, list } = sandbox();
  const { code, stderr } = await run("generate a cat meowing -o cat.wav");
  expect(code).toBe(2);
  expect(stderr).toMatch(/dog barking.*sea waves/s);
  expect(list()).toEqual([]);
});
