import type { ReactNode } from "react";
import type { Client, OperationName } from "#apps/client";
import { FormDialog } from "./dialog.tsx";
import { TextField } from "./fields.tsx";
import { type Draft, invalid } from "./form.tsx";
import { ifUnchanged, isOvertaken } from "./overtaken.ts";
import type { FieldProps } from "./state.tsx";

interface Props<Body, Result> {
  needs: OperationName;
  noun: string;
  /** The field that names a record in its path. */
  keyField: FieldProps & { name: string };
  /** The record to edit: its key, and all of its body, so that what the form has no input for is kept. */
  saved?: NoInfer<Draft<Body>>;
  /** What a new one starts as. */
  blank?: NoInfer<Draft<Body>>;
  /** Gives the record as `saved` has it. */
  read(client: Client, key: string): Promise<NoInfer<Draft<Body>>>;
  put(client: Client, key: string, body: Body): Promise<Result>;
  outcome?(result: NoInfer<Result>): ReactNode;
  isWide?: boolean;
  children: ReactNode;
}

/** The dialog that makes or edits a record which is saved with a `PUT`. It overwrites no one else's change. */
export function Editor<Body, Result>({
  noun,
  keyField,
  saved,
  blank,
  read,
  put,
  children,
  ...rest
}: Props<Body, Result>): ReactNode {
  function submit(client: Client, { [keyField.name]: given, ...values }: Record<string, unknown>): Promise<Result> {
    const saving = put(client, String(given).trim(), ifUnchanged(values) as Body);
    return saved ? saving : underNewName(keyField.name, saving);
  }
  const key = String(Object(saved)[keyField.name]);
  return (
    <FormDialog
      {...rest}
      label={saved ? "Edit" : `New ${noun}`}
      look={saved ? "small" : "primary"}
      title={saved ? `Edit the ${noun} ${key}` : `New ${noun}`}
      verb="Save"
      initial={Object(saved ?? blank)}
      latest={saved && (async (client) => Object(await read(client, key)))}
      submit={submit}
      done={`The ${noun} is saved.`}
    >
      {!saved && <TextField {...keyField} required />}
      {children}
    </FormDialog>
  );
}

/** Marks the input at `path` if the name that a new record is saved under will not do. */
export async function underNewName<Result>(path: string, saving: Promise<Result>): Promise<Result> {
  try {
    return await saving;
  } catch (error) {
    if (error instanceof TypeError) throw invalid(path, "Must not be blank, . or .., nor contain a slash");
    throw isOvertaken(error) ? invalid(path, "Is taken already") : error;
  }
}
