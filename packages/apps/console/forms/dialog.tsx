import { Button, Modal, Stack, Text } from "@mantine/core";
import { useMediaQuery } from "@mantine/hooks";
import { type ReactNode, useRef, useState } from "react";
import { useSession } from "../api/session.ts";
import { LOOKS, type Offer } from "../parts/action.tsx";
import { useCountAsOpen } from "../parts/open-dialogs.ts";
import { Form, type FormProps } from "./form.tsx";

interface DialogProps extends Offer {
  title: string;
  isWide?: boolean;
  children(close: () => void): ReactNode;
}

/** A button, and the dialog that it opens. The content is made anew each time. */
export function Dialog({ needs, label, look = "small", title, isWide, children }: DialogProps): ReactNode {
  const [isOpen, setIsOpen] = useState(false);
  const button = useRef<HTMLButtonElement>(null);
  const isNarrow = useMediaQuery("(max-width: 36em)");
  useCountAsOpen(isOpen);
  if (!useSession().can(needs)) return null;
  const close = (): void => {
    setIsOpen(false);
    requestAnimationFrame(() => button.current?.focus());
  };
  return (
    <>
      <Button ref={button} {...LOOKS[look]} aria-haspopup="dialog" onClick={() => setIsOpen(true)}>
        {label}
      </Button>
      {isOpen && (
        <Modal
          opened
          onClose={close}
          title={title}
          size={isWide ? "xl" : "lg"}
          fullScreen={isNarrow}
          closeOnClickOutside={false}
          classNames={{ title: "name" }}
          styles={{ title: { fontWeight: 650 } }}
        >
          <div ref={focusFirstInput}>{children(close)}</div>
        </Modal>
      )}
    </>
  );
}

/** Mantine gives the focus to what has this attribute, and otherwise to the button that closes the dialog. */
function focusFirstInput(content: HTMLElement | null): void {
  const inputs = [...(content?.querySelectorAll<HTMLInputElement>("input:not([type=hidden]), select") ?? [])];
  (inputs.find((input) => input.required && !input.value) ?? inputs[0])?.setAttribute("data-autofocus", "");
}

interface Props<Values, Result> extends Omit<DialogProps, "children">, FormProps<Values, Result> {
  about?: ReactNode;
  /** What takes the form's place when it has succeeded, such as a secret. */
  outcome?(result: NoInfer<Result>): ReactNode;
}

/** A button for a change that needs input, or a second thought. */
export function FormDialog<Values, Result>(props: Props<Values, Result>): ReactNode {
  return <Dialog {...props}>{(close) => <Content {...props} close={close} />}</Dialog>;
}

function Content<Values, Result>(props: Props<Values, Result> & { close(): void }): ReactNode {
  const { label, verb = label, about, outcome, onDone, close, children } = props;
  const [shown, setShown] = useState<ReactNode>();
  if (shown) {
    return (
      <Stack>
        {shown}
        <Button autoFocus ml="auto" onClick={close}>
          Done
        </Button>
      </Stack>
    );
  }
  const finish = (result: Result): void => {
    const next = outcome?.(result);
    if (next) setShown(next);
    else close();
    onDone?.(result);
  };
  return (
    <Form {...props} verb={verb} onDone={finish} onCancel={close}>
      {about && <Text size="sm">{about}</Text>}
      {children}
    </Form>
  );
}

interface RemovalProps extends Pick<FormProps<unknown, unknown>, "onDone">, Omit<Offer, "label"> {
  label?: string;
  /** Such as "the location reno". */
  what: string;
  about: string;
  remove: FormProps<unknown, unknown>["submit"];
}

export function Removal({ label = "Delete", what, remove, ...rest }: RemovalProps): ReactNode {
  return (
    <FormDialog
      {...rest}
      label={label}
      title={`${label} ${what}?`}
      submit={remove}
      done={`${label}d ${what}.`}
      isDestructive
    />
  );
}
