// A team is the threads of a workgroup that share one sum. Each is a lane, and takes every `p.lanes`-th term.
import type { Limits } from "../machine.ts";
import { THREADS } from "./assemble.ts";

export interface Teams {
  /** A power of two, up to a whole workgroup. */
  readonly lanes: number;
  /** How far apart, in threads, a team's lanes are; and how far apart neighbouring teams begin. */
  readonly laneStep: number;
  readonly teamStep: number;
}

/** Neighbouring threads should read neighbouring memory, which `termsAreAdjacent` says where to find. */
export function teamsFor(
  { lanesPerSum }: Limits,
  sums: number,
  terms: number,
  termsAreAdjacent: boolean,
): Teams {
  const most = termsAreAdjacent || sums < 8 ? THREADS : sums < 2 ** 14 ? 8 : 1;
  let lanes = 1;
  while (lanes < Math.min(most, lanesPerSum) && 32 * lanes <= terms) lanes *= 2;
  return termsAreAdjacent
    ? { lanes, laneStep: 1, teamStep: lanes }
    : { lanes, laneStep: THREADS / lanes, teamStep: 1 };
}

export function workgroupsFor(sums: number, { lanes }: Teams): number {
  return Math.ceil((sums * lanes) / THREADS);
}

/** For a shader's name: lone threads get one without barriers. */
export function kindOf({ lanes }: Teams): string {
  return lanes === 1 ? "alone" : "in teams";
}

export const TEAM_PLACES: string = /* wgsl */ `
fn laneOf(thread: i32) -> i32 { return (thread / p.laneStep) & (p.lanes - 1); }
fn teamOf(group: i32, thread: i32) -> i32 {
  let teams = THREADS / p.lanes;
  return group * teams + ((thread / p.teamStep) & (teams - 1));
}`;

/** Defines `name(thread, value)`, which all threads must call. Each gets its team's values joined by `a, b`. */
export function acrossTeam({ lanes }: Teams, name: string, type: string, joined: string): string {
  if (lanes === 1) return `fn ${name}(thread: i32, value: ${type}) -> ${type} { return value; }`;
  return /* wgsl */ `
var<workgroup> ${name}Values: array<${type}, THREADS>;
fn ${name}(thread: i32, value: ${type}) -> ${type} {
  let lane = laneOf(thread);
  ${name}Values[thread] = value;
  for (var half = p.lanes >> 1u; half > 0; half >>= 1u) {
    workgroupBarrier();
    if (lane < half) {
      let a = ${name}Values[thread];
      let b = ${name}Values[thread + half * p.laneStep];
      ${name}Values[thread] = ${joined};
    }
  }
  workgroupBarrier();
  return ${name}Values[thread - lane * p.laneStep];
}`;
}
