import * as z from "zod";
import type { Subform } from "./subform.ts";

/** What every plugin has, built-in or not. Each kind adds its own typed functions. */
export interface Plugin<Settings = unknown> {
  kind: string;
  id: string;
  label: string;
  settings: z.ZodType<Settings>;
  /** Raise it when the plugin's answers change, so that figures derived from them are rebuilt. */
  version?: number;
  /** It runs only where a request chooses it, so the config module may leave its required settings to that request. */
  choosable?: true;
  /** The scopes that read what it sends out of the shop with these settings. Only a token that has them may choose it. */
  reveals?(settings: Settings): readonly string[];
  /** Checks its part of a form that is being saved, once the schema has passed it. */
  validate?(form: Subform, settings: Settings): void | Promise<void>;
  /** Runs when the whole form is valid, just before it is saved. */
  submit?(form: Subform, settings: Settings): void | Promise<void>;
}

/** What an author writes: the kind is implied, and a plugin with no settings leaves them out. */
export type Definition<P extends Plugin> = Omit<P, "kind" | "settings" | "choosable"> & Partial<Pick<P, "settings">>;

export function definePlugin<P extends Plugin>(kind: P["kind"], definition: Definition<P>): P {
  return { ...definition, kind, settings: definition.settings ?? z.strictObject({}) } as P;
}

/** A plugin of a kind that `choiceOf` can name. */
export function defineChoosable<P extends Plugin>(kind: P["kind"], definition: Definition<P>): P {
  return { ...definePlugin(kind, definition), choosable: true };
}

/** A plugin with the settings that the config module gives it. */
export interface Configured<P extends Plugin = Plugin> {
  plugin: P;
  /** Undefined for a choosable plugin that needs some and was given none. */
  settings: unknown;
}
