import { messageOf, renamePaths, statIfThere } from "./files.ts";
import { BatchError, type Job, type JobResult, type SharedFile } from "./job.ts";
import type { Locate } from "./roots.ts";
import type { Work } from "./serve.ts";
import { isTicket, StagedFile } from "./workspace.ts";

export async function checkTicket(ticket: string): Promise<void> {
  if (await statIfThere(ticket)) return;
  throw new Error(
    `the worker does not see ${ticket}; it needs the same storage at the same path, and the batch must still be running.`,
  );
}

/** Has `compute` do a job at the real locations of its paths, and puts the output in place if it is still wanted. */
export async function perform(
  job: Job,
  locate: Locate,
  compute: (work: Work) => Promise<JobResult>,
): Promise<JobResult> {
  const aliases: [real: string, named: string][] = [];
  const locateAndNote = async (path: string) => {
    const real = await locate(path);
    aliases.push([real, path]);
    return real;
  };
  const reworded = (result: JobResult) => ({
    ...result,
    warnings: result.warnings?.map((warning) => renamePaths(warning, aliases)),
  });
  try {
    const input = await locateAndNote(job.input);
    const shared: [string, SharedFile][] = [];
    for (const [role, file] of Object.entries(job.files))
      shared.push([role, { ...file, path: await locateAndNote(file.path) }]);
    const files = Object.fromEntries(shared);
    const work = { task: job.task, options: job.options, files, input, label: job.label };
    if (!job.output) return reworded(await compute(work));

    const target = await locateAndNote(job.output.path);
    if (target === input || shared.some(([, { path }]) => path === target))
      throw new Error(`${job.output.path} is an input, which is never overwritten; choose another output.`);
    const ticket = await locate(job.output.ticket);
    if (!isTicket(ticket)) throw new Error("the job's ticket is not valid; submit it with this package.");
    await checkTicket(ticket);
    await using staged = await StagedFile.create(ticket, job.output.path);
    aliases.push([staged.path, job.output.path]);
    const result = await compute({ ...work, output: staged.path });
    await checkTicket(ticket);
    // Located anew, as hours may have passed in which a folder became a link.
    return reworded({ ...result, written: await staged.commit(await locate(job.output.path)) });
  } catch (error) {
    throw error instanceof BatchError ? error : new Error(renamePaths(messageOf(error), aliases));
  }
}
