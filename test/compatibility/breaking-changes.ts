// A change breaks a caller if a request that was taken may now be refused, or an answer may lack what it had.

const FLOORS = ["minimum", "exclusiveMinimum", "minLength", "minItems"];
const CEILINGS = ["maximum", "exclusiveMaximum", "maxLength", "maxItems"];

const isSchema = (name) => name.startsWith("#/");

/** The alternatives of a schema, each with one type at most. */
function variantsOf(schema, surface) {
  if (schema.$ref) return variantsOf(surface.get(schema.$ref), surface);
  const listed = schema.anyOf ?? schema.oneOf;
  if (listed) return listed.flatMap((one) => variantsOf(one, surface));
  const values = schema.enum ?? ("const" in schema ? [schema.const] : undefined);
  return [schema.type].flat().map((type) => ({ ...schema, type, enum: values }));
}

/** Whether every value of `narrow`'s type is one of `wide`'s. */
function fits(narrow, wide) {
  return wide.type === undefined || wide.type === narrow.type || (wide.type === "number" && narrow.type === "integer");
}

function tightenings(old, now) {
  const isNew = (keyword) => now[keyword] !== undefined && now[keyword] !== old[keyword];
  return [
    ...FLOORS.filter((keyword) => isNew(keyword) && !(now[keyword] < old[keyword])),
    ...CEILINGS.filter((keyword) => isNew(keyword) && !(now[keyword] > old[keyword])),
    ...["pattern", "format"].filter(isNew),
    ...(now.enum && !old.enum?.every((value) => now.enum.includes(value)) ? ["enum"] : []),
    ...(old.default !== undefined && JSON.stringify(old.default) !== JSON.stringify(now.default) ? ["default"] : []),
    ...(now.additionalProperties === false && isNew("additionalProperties") ? ["additionalProperties"] : []),
  ].map((keyword) => `has another ${keyword}`);
}

class Comparison {
  constructor(before, after) {
    this.before = before;
    this.after = after;
  }

  /** Each old kind of request must still be taken, and each new kind of answer must pass for an old one. */
  schemas(side, old, now, path) {
    const [olds, news] = [variantsOf(old, this.before), variantsOf(now, this.after)];
    const closest = (pairs) =>
      pairs.map((pair) => this.variants(side, ...pair, path)).sort((a, b) => a.length - b.length)[0] ?? [
        `${path} has another type`,
      ];
    return side === "request"
      ? olds.flatMap((one) => closest(news.filter((other) => fits(one, other)).map((other) => [one, other])))
      : news.flatMap((other) => closest(olds.filter((one) => fits(other, one)).map((one) => [one, other])));
  }

  variants(side, old, now, path) {
    const [demanding, other] = side === "request" ? [now, old] : [old, now];
    const required = (demanding.required ?? []).filter((name) => !other.required?.includes(name));
    const inner = (keyword, suffix) =>
      old[keyword] && now[keyword] ? this.schemas(side, old[keyword], now[keyword], path + suffix) : [];
    const isRenamed = side === "answer" && old.enum && now.enum && !old.enum.every((value) => now.enum.includes(value));
    return [
      ...(side === "request" ? tightenings(old, now) : []).map((change) => `${path} ${change}`),
      ...(isRenamed ? [`${path} has lost a value`] : []),
      ...required
        .filter((name) => now.properties?.[name])
        .map((name) => `${path}.${name} is ${side === "request" ? "required" : "optional"} now`),
      ...Object.entries(old.properties ?? {}).flatMap(([name, schema]) =>
        now.properties?.[name]
          ? this.schemas(side, schema, now.properties[name], `${path}.${name}`)
          : [`${path}.${name} is gone`],
      ),
      ...inner("items", "[]"),
      ...inner("additionalProperties", ".*"),
    ];
  }

  contents(side, old, now, path) {
    return Object.entries(old?.content ?? {}).flatMap(([type, { schema = {} }]) =>
      now?.content?.[type]
        ? this.schemas(side, schema, now.content[type].schema ?? {}, path)
        : [`${path} is no longer ${type}`],
    );
  }

  operations(old, now) {
    const asObject = ({ parameters }) => ({
      properties: Object.fromEntries(parameters.map(({ name, schema }) => [name, schema])),
      required: parameters.filter(({ required }) => required).map(({ name }) => name),
    });
    return [
      ...["operationId", "security"]
        .filter((key) => JSON.stringify(old[key]) !== JSON.stringify(now[key]))
        .map((key) => `has another ${key}`),
      ...this.schemas("request", asObject(old), asObject(now), "parameters"),
      ...(now.requestBody?.required && !old.requestBody?.required ? ["body is required now"] : []),
      ...this.contents("request", old.requestBody, now.requestBody, "body"),
      ...Object.entries(old.responses).flatMap(([status, answer]) =>
        now.responses[status]
          ? this.contents("answer", answer, now.responses[status], "answer")
          : [`no longer gives ${status}`],
      ),
    ];
  }
}

/** What `after` breaks for those who built on `before`, in words. */
export function breakingChanges(before, after) {
  const comparison = new Comparison(new Map(before), new Map(after));
  const changes = before
    .filter(([name]) => !isSchema(name))
    .flatMap(([name, operation]) => {
      if (!comparison.after.has(name)) return [`${name} is gone`];
      return operation
        ? comparison.operations(operation, comparison.after.get(name)).map((change) => `${name}: ${change}`)
        : [];
    });
  return [...new Set(changes)];
}
