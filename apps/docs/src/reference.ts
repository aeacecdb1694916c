import { writeFileSync } from "node:fs";
import { join, resolve } from "node:path";
import { Application, PageEvent, type ProjectReflection, ReflectionKind, type TypeDocOptions } from "typedoc";
import type { PluginOptions } from "typedoc-plugin-markdown";
import { entriesOf, findPackages } from "../../../tooling/checks/src/workspace.ts";

/** A class's member is described once, on the exported class that declares it. */
function dropInheritedMembers(project: ProjectReflection): void {
  const classes = project.getReflectionsByKind(ReflectionKind.Class);
  const names = new Set(classes.map(({ name }) => name));
  for (const member of project.getReflectionsByKind(ReflectionKind.SomeMember)) {
    const [declarer] = project.getSymbolIdFromReflection(member)?.qualifiedName.split(".") ?? [];
    const isInherited = member.parent?.kindOf(ReflectionKind.Class) && declarer !== member.parent.name;
    if (isInherited && names.has(declarer)) project.removeReflection(member);
  }
}

/** Drops the sections and headings that say only what a signature shows. */
const withoutRepetition = (page: string) =>
  page
    .replace(/^#{4,} (Returns|Overrides|Inherited from|Implementation of)\n\n.*\n(\n(?=[#*<])|$(?!\n))/gm, "")
    .replace(/^#{4,} (Parameters|Get Signature|Set Signature|Call Signature)\n\n/gm, "");

/** Writes the API reference as Markdown, a page for each entry point. */
export async function writeReference(repository: string, folder: string): Promise<void> {
  // The kernels' exports are for two of the back ends alone.
  const packages = findPackages(repository)
    .filter((each) => each.manifest.name !== "@melisma/backend-kernels" && entriesOf(each).length > 0)
    .toSorted((a, b) => (a.manifest.name < b.manifest.name ? -1 : 1));
  const entriesFor = (owner: (typeof packages)[number]) =>
    entriesOf(owner).filter((entry) => !entry.condition);
  const entries = packages.flatMap(entriesFor);
  const options: TypeDocOptions & PluginOptions = {
    plugin: ["typedoc-plugin-markdown"],
    entryPoints: entries.map(({ source }) => source.replaceAll("\\", "/")),
    tsconfig: join(repository, "apps/docs/tsconfig.reference.json"),
    out: folder,
    name: "API reference",
    readme: "none",
    logLevel: "Error",
    skipErrorChecking: true,
    disableSources: true,
    excludeInternal: true,
    excludeExternals: true,
    router: "module",
    entryFileName: "index",
    excludeScopesInPaths: true,
    flattenOutputFiles: true,
    hidePageHeader: true,
    hideBreadcrumbs: true,
    sanitizeComments: true,
    // Apart from the headings' own anchors, which VitePress numbers differently.
    useHTMLAnchors: true,
    anchorPrefix: "api-",
    parametersFormat: "table",
    propertiesFormat: "table",
    typeDeclarationFormat: "table",
    tableColumnSettings: { hideInherited: true, hideOverrides: true, hideModifiers: true },
  };
  const application = await Application.bootstrapWithPlugins(options);
  const project = await application.convert();
  if (!project) throw new Error("TypeDoc could not read the packages: see the messages above.");
  for (const module of project.children ?? []) {
    const file = resolve(project.getSymbolIdFromReflection(module)?.fileName ?? "");
    module.name = entries.find(({ source }) => source === file)?.specifier ?? module.name;
  }
  dropInheritedMembers(project);
  application.renderer.on(PageEvent.END, (page) => {
    page.contents = page.contents && withoutRepetition(page.contents);
  });
  await application.generateOutputs(project);
  if (application.logger.hasErrors()) throw new Error("TypeDoc failed: see the messages above.");

  const rows = packages.map((owner) => {
    const links = entriesFor(owner).map(({ specifier }) => {
      const label = specifier.slice(owner.manifest.name.length) || specifier;
      return `[${label}](${specifier.replace("@melisma/", "").replaceAll("/", ".")}.md)`;
    });
    return `| ${links.join(", ")} | ${owner.manifest.description} |`;
  });
  const index = ["# API reference", "", "| Entry points | Package |", "| --- | --- |", ...rows, ""];
  writeFileSync(join(folder, "index.md"), index.join("\n"));
}
