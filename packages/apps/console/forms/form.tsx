import { Button, Group, Stack } from "@mantine/core";
import {
  type ReactNode,
  type SyntheticEvent,
  useEffect,
  useEffectEvent,
  useLayoutEffect,
  useRef,
  useState,
} from "react";
import { type Client, type FieldError, newCommandId, Problem } from "#apps/client";
import { useChanged } from "../api/changes.ts";
import { ifFound } from "../api/reads.ts";
import { useSession } from "../api/session.ts";
import { Failure, messageOf } from "../parts/states.tsx";
import { catchUp, isOvertaken } from "./overtaken.ts";
import { dotted, isWithin, type Path, withValue } from "./paths.ts";
import { FormContext, type Input } from "./state.tsx";

/** What a form starts with: any of its values, at any depth. */
export type Draft<Values> = Values extends object ? { [Name in keyof Values]?: Draft<Values[Name]> } : Values;

export interface FormProps<Values, Result> {
  initial?: NoInfer<Draft<Values>>;
  /** `id` is the same each time until the form succeeds, so pressing the button again cannot book twice. */
  submit?(client: Client, values: Values, id: string): Promise<Result>;
  /** Reads the record anew, as `initial` has it. If someone else saved it first, their changes then join the form's. */
  latest?(client: Client, values: Values): Promise<NoInfer<Draft<Values>>>;
  onChange?(values: Values): void;
  /** Errors that were found without submitting it. */
  remarks?: FieldError[];
  /** What to say when it has succeeded. */
  done?: string | ((result: NoInfer<Result>) => string);
  onDone?(result: NoInfer<Result>): void;
  /** The button's label. Without one there is no button. */
  verb?: string;
  isDestructive?: boolean;
  onCancel?(): void;
  children?: ReactNode;
}

const ALREADY_BOOKED = "An earlier try went through, with what the form held then. Close it and check before going on.";

export function Form<Values, Result>(props: FormProps<Values, Result>): ReactNode {
  const {
    initial,
    submit,
    latest,
    onChange,
    remarks = [],
    done,
    onDone,
    verb,
    isDestructive,
    onCancel,
    children,
  } = props;
  const { client } = useSession();
  const changed = useChanged();
  const [values, setValues] = useState<unknown>(initial);
  // What the values were edited from. Some inputs keep their own text, so they are made anew for each edition.
  const [base, setBase] = useState<{ values: unknown; edition: number }>({ values: initial, edition: 0 });
  const [id, setId] = useState(newCommandId);
  const [inputs] = useState(() => new Map<string, Input>());
  const [errors, setErrors] = useState<FieldError[]>([]);
  const [refusal, setRefusal] = useState<{ unplaced: string[] }>();
  const [isSending, setIsSending] = useState(false);
  const element = useRef<HTMLFormElement>(null);

  const report = useEffectEvent((changed: unknown) => onChange?.((changed ?? {}) as Values));
  // Before the next event, such as the drop of a file that these values are the options of.
  useLayoutEffect(() => report(values), [values]);

  useEffect(() => {
    if (!refusal) return;
    const first = element.current?.querySelector<HTMLElement>("[data-refusal], [aria-invalid=true]");
    first?.focus();
  }, [refusal]);

  function refuse(found: FieldError[]): void {
    const hasInput = ({ path }: FieldError): boolean => inputs.values().some((input) => isWithin(path, input.path));
    const unplaced = found.filter((error) => !hasInput(error));
    setErrors(found.filter(hasInput));
    setRefusal({ unplaced: unplaced.map(({ path, message }) => (path ? `${path}: ${message}` : message)) });
  }

  async function merge(): Promise<FieldError[] | undefined> {
    if (!latest) return undefined;
    const theirs = await ifFound(latest(client, values as Values));
    const isShown = (path: string): boolean => inputs.values().some((input) => isWithin(input.path, path));
    const merged = catchUp({ base: base.values, mine: values, theirs }, isShown);
    setValues(merged.values);
    setBase({ values: theirs, edition: base.edition + 1 });
    changed();
    return merged.errors;
  }

  async function send(event: SyntheticEvent): Promise<void> {
    event.preventDefault();
    // React passes a dialog's events up to a form that holds its button.
    event.stopPropagation();
    if (isSending || !submit || !verb) return;
    const faults = [...inputs.values()].flatMap(({ path, fault }) => (fault ? [{ path, message: fault }] : []));
    if (faults.length > 0) return refuse(faults);
    setIsSending(true);
    try {
      const result = await submit(client, (values ?? {}) as Values, id);
      setId(newCommandId());
      // A form that stays open goes on from what it has saved.
      if (latest) {
        const { etag } = Object(result);
        setValues((typed: unknown) => withValue(typed, ["etag"], etag));
        setBase({ ...base, values: withValue(values, ["etag"], etag) });
      }
      setErrors([]);
      setRefusal(undefined);
      changed(typeof done === "function" ? done(result) : done, result);
      onDone?.(result);
    } catch (error) {
      const found = isOvertaken(error) ? await merge().catch(() => undefined) : undefined;
      refuse(found ?? errorsOf(error, id));
    }
    setIsSending(false);
  }

  function set(path: Path, value: unknown): void {
    setValues((before: unknown) => withValue(before, path, value));
    setErrors((before) => before.filter((error) => !isWithin(error.path, dotted(path))));
  }

  return (
    <form ref={element} onSubmit={send} noValidate autoComplete="off">
      <Stack>
        {refusal?.unplaced[0] && (
          <div data-refusal tabIndex={-1}>
            <Failure>{refusal.unplaced.join("\n")}</Failure>
          </div>
        )}
        <FormContext key={base.edition} value={{ values, errors: [...errors, ...remarks], set, inputs }}>
          {children}
        </FormContext>
        {verb && (
          <Group justify="end" gap="xs">
            {onCancel && (
              <Button variant="default" onClick={onCancel}>
                {isDestructive ? "Keep it" : "Cancel"}
              </Button>
            )}
            <Button type="submit" color={isDestructive ? "red" : undefined} loading={isSending}>
              {verb}
            </Button>
          </Group>
        )}
      </Stack>
    </form>
  );
}

function errorsOf(error: unknown, id: string): FieldError[] {
  if (!(error instanceof Problem)) return [{ path: "", message: messageOf(error) }];
  if (error.code === "id_reused" && error.commandId === id) return [{ path: "", message: ALREADY_BOOKED }];
  return error.errors.length > 0 ? error.errors : [{ path: "", message: messageOf(error) }];
}

/** A refusal of the console's own, which a form shows like the service's. */
export function invalid(path: string, message: string): Problem {
  return new Problem({ status: 422, code: "invalid", detail: message, errors: [{ path, message }] });
}
