import { useDebouncedValue } from "@mantine/hooks";
import { type ReactNode, useState } from "react";
import { type BodyOf, type Client, Problem, type Schemas } from "#apps/client";
import { useRead } from "../../api/reads.ts";
import { useSession } from "../../api/session.ts";
import { underNewName } from "../../forms/editor.tsx";
import { TextField } from "../../forms/fields.tsx";
import { Form } from "../../forms/form.tsx";
import { ListField } from "../../forms/list-field.tsx";
import { ifUnchanged } from "../../forms/overtaken.ts";
import { useParameter } from "../../parts/filters.tsx";
import { Card, Columns, Page } from "../../parts/layout.tsx";
import { Loaded } from "../../parts/states.tsx";
import { type Cart, LiveQuote, SAMPLE_CART } from "./live-quote.tsx";
import { RuleFields } from "./rule-fields.tsx";

type Rules = BodyOf<"putPriceRules">;

const BLANK_RULE = { qtyStart: 10, operation: "subtract", adjustType: "percentage", value: "5" } as const;
const TYPING_PAUSE_MS = 250;

export function RuleSet(): ReactNode {
  const [name, setName] = useParameter("name");
  const query = useRead("getPriceRules", [name ?? ""], { enabled: name !== undefined });
  return (
    <Page
      title={name ?? "New rule set"}
      under={["Price rules", "/price-rules"]}
      about="The last rule that matches a line sets its price."
    >
      {name === undefined ? (
        <Workbench onSaved={setName} />
      ) : (
        <Loaded query={query}>{(saved) => <Workbench key={name} saved={saved} />}</Loaded>
      )}
    </Page>
  );
}

function editable({ timeZone, rules, etag }: Schemas["PriceRuleSet"]): Rules {
  return { timeZone, rules, etag };
}

function Workbench({ saved, onSaved }: { saved?: Schemas["PriceRuleSet"]; onSaved?(name: string): void }): ReactNode {
  const { can } = useSession();
  const [draft, setDraft] = useState<Rules & { set?: string }>(
    saved ? editable(saved) : { timeZone: Intl.DateTimeFormat().resolvedOptions().timeZone, rules: [BLANK_RULE] },
  );
  const [cart, setCart] = useState<Cart>(SAMPLE_CART);
  const [request] = useDebouncedValue(
    JSON.stringify({ ...cart, rules: draft.rules, timeZone: draft.timeZone }),
    TYPING_PAUSE_MS,
  );
  const quote = useRead("quote", [JSON.parse(request)], { keepsLast: true });
  const remarks = quote.error instanceof Problem ? quote.error.errors : [];
  const isSaved = JSON.stringify([draft.timeZone, draft.rules]) === JSON.stringify([saved?.timeZone, saved?.rules]);

  function save(client: Client, { set = "", ...values }: typeof draft): Promise<Schemas["PriceRuleSet"]> {
    const saving = client.putPriceRules(saved?.name ?? set.trim(), ifUnchanged(values));
    return saved ? saving : underNewName("set", saving);
  }

  return (
    <div className="workbench">
      <Card title="Rules" about={isSaved ? "As they are saved." : "Not saved. The quote uses them as they are here."}>
        <Form
          initial={draft}
          onChange={setDraft}
          remarks={remarks}
          verb={can("putPriceRules") ? "Save" : undefined}
          latest={saved && ((client) => client.getPriceRules(saved.name).then(editable))}
          submit={save}
          done="The rules are saved."
          onDone={({ name }) => onSaved?.(name)}
        >
          <Columns width={12}>
            {!saved && <TextField name="set" label="Name" required />}
            <TextField name="timeZone" label="Time zone" placeholder="UTC" />
          </Columns>
          <ListField name="rules" label="In order" noun="rule" blank={BLANK_RULE} isOrdered isFramed>
            {() => <RuleFields />}
          </ListField>
        </Form>
      </Card>
      <LiveQuote query={quote} remarks={remarks} onChange={setCart} />
    </div>
  );
}
