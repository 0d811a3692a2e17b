import type * as z from "zod";

export type Schema = z.core.JSONSchema.JSONSchema;

/** The TypeScript type of a JSON Schema. What has no such type is `unknown`, so that no schema can break the build. */
export function typeOf(schema: Schema | boolean | undefined): string {
  if (typeof schema !== "object") return schema === false ? "never" : "unknown";
  const { $ref, allOf, anyOf = schema.oneOf, type } = schema;
  if ($ref) return `Schemas[${JSON.stringify($ref.split("/").at(-1))}]`;
  if ("const" in schema) return JSON.stringify(schema.const);
  if (schema.enum) return union(schema.enum.map((value) => JSON.stringify(value)));
  if (anyOf) return union(anyOf.map(typeOf));
  if (allOf) return `(${allOf.map(typeOf).join(" & ")})`;
  if (Array.isArray(type)) return union(type.map((one) => typeOf({ ...schema, type: one })));
  if (type === "object") return objectType(schema);
  if (type === "array") return arrayType(schema);
  return type === "integer" ? "number" : (type ?? "unknown");
}

export function union(types: string[]): string {
  return types.length > 0 ? `(${types.join(" | ")})` : "never";
}

export function comment(text: string | undefined): string {
  return text ? `/** ${text.replaceAll("*/", "*\\/")} */\n` : "";
}

function arrayType({ prefixItems, items }: Schema): string {
  return prefixItems ? `[${prefixItems.map(typeOf).join(", ")}]` : `${typeOf(items as Schema)}[]`;
}

function objectType({ properties = {}, required = [], additionalProperties: rest, propertyNames }: Schema): string {
  const fields = Object.entries(properties).map(([name, field]) => {
    const { description } = Object(field);
    return `${comment(description)}${JSON.stringify(name)}${required.includes(name) ? "" : "?"}: ${typeOf(field)};\n`;
  });
  const known = `{\n${fields.join("")}}`;
  if (!rest) return known;
  const keys = typeof propertyNames === "object" && propertyNames.enum ? typeOf(propertyNames) : "string";
  const isPartial = keys !== "string" && required.length === 0;
  const others = `{ [Key in ${keys}]${isPartial ? "?" : ""}: ${typeOf(rest)} }`;
  return fields.length > 0 ? `(${known} & ${others})` : others;
}
