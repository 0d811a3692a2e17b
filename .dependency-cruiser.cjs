const under = (tier, names) => names.split(" ").map((name) => `packages/${tier}/${name}`);

// Imports point one way. Each layer may import from itself and from the layers below it.
const LAYERS = [
  ["packages/apps"],
  ["infra"],
  ["functions"],
  ["packages/vendors"],
  ["packages/commerce"],
  ...under(
    "inventory",
    "files reach changes upgrade audit renames items picking reordering reports setup stocktakes inbounds stockkeeping erp orders kits settings books network routing",
  ).map((one) => [one]),
  ["packages/services"],
  ["packages/platform"],
];

const anyOf = (folders) => `^(${folders.join("|")})/`;

module.exports = {
  forbidden: [
    ...LAYERS.slice(1).map((layer, above) => ({
      name: "one-way",
      severity: "error",
      from: { path: anyOf(layer) },
      to: { path: anyOf(LAYERS.slice(0, above + 1).flat()) },
    })),
    {
      name: "vendors-stand-apart",
      severity: "error",
      from: { path: "^(packages/vendors/[^/]+)/" },
      to: { path: "^packages/vendors/", pathNot: "^$1/" },
    },
    {
      name: "browsers-get-no-server-code",
      comment: "The client imports nothing, and the console reaches the service through the client alone.",
      severity: "error",
      from: { path: "^(packages/apps/(client|console))/" },
      to: { path: "^(packages|functions|infra)/", pathNot: ["^$1/", "^packages/apps/client/index\\.ts$"] },
    },
    {
      name: "every-package-has-a-layer",
      severity: "error",
      from: { path: "^packages/", pathNot: anyOf(LAYERS.flat()) },
      to: {},
    },
    {
      name: "through-the-index",
      comment: "A package is reached as #tier/name, and its pure rules as #tier/name/rules.",
      severity: "error",
      from: { path: "^(packages/[^/]+/[^/]+|functions|infra)/" },
      to: { path: "^packages/", pathNot: ["^$1/", "^packages/[^/]+/[^/]+/(rules/)?index\\.ts$"] },
    },
    {
      name: "rules-are-pure",
      comment: "A rule imports other rules, values and plugin forms: no SDK, no table, no clock.",
      severity: "error",
      from: { path: "/rules/" },
      to: {
        pathNot: [
          "/rules/",
          "^packages/platform/(values|plugins)/",
          "node_modules/(zod|big\\.js|re2js|temporal-polyfill|temporal-spec|qs|@types/qs)/",
        ],
      },
    },
    { name: "no-cycles", severity: "error", from: {}, to: { circular: true } },
    {
      name: "resolvable",
      severity: "error",
      from: {},
      to: { couldNotResolve: true, dependencyTypesNot: ["type-only"] },
    },
  ],
  options: {
    doNotFollow: { path: "node_modules" },
    tsPreCompilationDeps: true,
    enhancedResolveOptions: { exportsFields: ["exports"], conditionNames: ["import", "node", "default"] },
  },
};
