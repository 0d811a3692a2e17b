import { TextInput, type TextInputProps } from "@mantine/core";
import { type ReactNode, useEffect, useRef, useState } from "react";
import { asTyped, QUANTITY_HINT, typedQuantity } from "../inventory/typed-quantity.ts";

// A longer number is a barcode from a scanner that types too slowly to be told from a person.
const LARGEST = 999_999;

interface Props extends Omit<TextInputProps, "value" | "onChange"> {
  value: number | undefined;
  onChange(value: number | undefined): void;
}

/** It reports its value when it is left, so that `useScanner` can first take back the keys of a scan. */
export function QuantityInput({ value, onChange, ...props }: Props): ReactNode {
  const input = useRef<HTMLInputElement>(null);
  const [isWrong, setIsWrong] = useState(false);
  useEffect(() => {
    if (input.current) input.current.value = asTyped(value);
    setIsWrong(false);
  }, [value]);

  function report(field: HTMLInputElement): void {
    const typed = typedQuantity(field.value);
    const isFit = field.value.trim() === "" || (typed !== undefined && typed <= LARGEST);
    setIsWrong(!isFit);
    if (!isFit) field.value = asTyped(value);
    else if (typed !== value) onChange(typed);
  }

  return (
    <TextInput
      size="lg"
      {...props}
      ref={input}
      inputMode="decimal"
      enterKeyHint="done"
      autoComplete="off"
      error={isWrong && QUANTITY_HINT}
      onFocus={({ target }) => target.select()}
      onBlur={({ target }) => report(target)}
      onKeyDown={({ key, currentTarget }) => key === "Enter" && currentTarget.blur()}
    />
  );
}
