import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { decodeNpy, encodeNpy, encodeNpyHeader } from "../src/npy.ts";

const fixture = (name) => new Uint8Array(readFileSync(new URL(`fixtures/npy/${name}.npy`, import.meta.url)));
const counting = Array.from({ length: 24 }, (_, i) => i);

test.each([
  ["float32", Float32Array],
  ["float16", Float32Array],
  ["float64-big-endian", Float32Array],
  ["float32-fortran", Float32Array],
  ["float32-version2", Float32Array],
  ["int64", Int32Array],
  ["uint8", Int32Array],
])("reads NumPy's %s, at any alignment", (name, type) => {
  const expected = { data: type.from(counting), shape: [2, 3, 4] };
  expect(decodeNpy(fixture(name))).toEqual(expected);
  expect(decodeNpy(Buffer.from([0, ...fixture(name)]).subarray(1))).toEqual(expected);
});

test("writes the bytes that NumPy writes", () => {
  expect(encodeNpy({ data: Float32Array.from(counting), shape: [2, 3, 4] })).toEqual(fixture("float32"));
  expect(encodeNpy({ data: Float32Array.of(2.5), shape: [] })).toEqual(fixture("scalar"));
});

test.each([
  { data: Int32Array.of(9, -1, 2).subarray(1), shape: [2] },
  { data: new Float32Array(0), shape: [0, 80] },
])("an array of shape $shape comes back", (array) => {
  expect(decodeNpy(encodeNpy(array))).toEqual(array);
});

test("a header can be replaced in place", () => {
  expect(encodeNpyHeader([0, 80]).length).toBe(128);
  expect(encodeNpyHeader([2 ** 52, 2 ** 52, 2 ** 52]).length).toBe(128);
});

test("bad files and arrays are named for what they are", () => {
  expect(() => decodeNpy(new Uint8Array())).toThrow("is empty");
  expect(() => decodeNpy(Buffer.from("PK\x03\x04"))).toThrow(".npz");
  expect(() => decodeNpy(Buffer.from("1,2,3\n4,5,6\n"))).toThrow("numpy.save");
  expect(() => decodeNpy(fixture("float32").subarray(0, 40))).toThrow("ends inside its header");
  expect(() => decodeNpy(encodeNpyHeader([2 ** 40, 80]))).toThrow("cut short");
  expect(() => decodeNpy(fixture("complex"))).toThrow("type c8");
  expect(() => encodeNpy({ data: new Float32Array(5), shape: [2, 3] })).toThrow("needs 6 values");
});
