// A token stands for an app. Its webhooks are the shop's own, under ids that begin with "tiendanube-".
import { randomBytes } from "node:crypto";
import { commit } from "#platform/commands";
import type { Shop } from "#platform/shop";
import { defineRecord, joinKey, UnitOfWork } from "#platform/table";
import { digest, found, type Instant, invalid } from "#platform/values";
import { type Limits, limitsOf } from "#services/access";
import { type Webhook, webhooks } from "#services/webhooks";

// A change of secret rewrites them all in one transaction.
const MAX_WEBHOOKS = 80;
const SIGNATURE_HEADER = "x-linkedstore-hmac-sha256";

interface App {
  token: string;
  revision: number;
  /** Random until the app has told us its own. */
  secret: string;
  hooks: { id: number; updatedAt: Instant }[];
  /** How many ids have been given out. */
  count: number;
}

const apps = defineRecord<Pick<App, "token">, App>({
  type: "tiendanubeApp",
  key: ({ token }) => ({ pk: joinKey("TIENDANUBE", "APP", token), sk: "APP" }),
});

export interface Hook {
  id: number;
  event: string;
  url: string;
  createdAt: Instant;
  updatedAt: Instant;
}

/** Codes ignore case, and a token's id need not. */
function nativeId({ token }: App, id: number): { id: string } {
  return { id: `tiendanube-${Buffer.from(digest(token), "base64url").toString("hex", 0, 8)}-${id}` };
}

/** The caller's app and its webhooks, for one request to read or edit. */
class AppDraft {
  readonly #unit: UnitOfWork;
  readonly #now: Instant;
  readonly #limits: Limits;
  readonly #stored = new Map<number, Webhook>();
  #app: App;

  constructor(unit: UnitOfWork, app: App, shop: Shop) {
    this.#unit = unit;
    this.#app = app;
    this.#now = shop.now();
    this.#limits = limitsOf(shop.caller);
  }

  /** The native API may have deleted one, or made it a webhook of its own kind. */
  async load(): Promise<this> {
    const app = this.#app;
    await this.#unit.prefetch(app.hooks.map(({ id }) => webhooks.key(nativeId(app, id))));
    for (const { id } of app.hooks) {
      const webhook = await this.#unit.get(webhooks, nativeId(app, id));
      if (webhook?.plain) this.#stored.set(id, webhook);
    }
    this.#app = { ...app, hooks: app.hooks.filter(({ id }) => this.#stored.has(id)) };
    return this;
  }

  get hooks(): Hook[] {
    return this.#app.hooks.map(({ id, updatedAt }) => {
      const { url, events = [], createdAt } = this.#webhook(id);
      return { id, event: events.join(), url, createdAt, updatedAt };
    });
  }

  hook(id: number): Hook {
    return found(
      this.hooks.find((hook) => hook.id === id),
      "such webhook",
    );
  }

  #webhook(id: number): Webhook {
    return found(this.#stored.get(id), "such webhook");
  }

  #save(changes: Partial<App>): void {
    this.#app = this.#unit.put(apps, { ...this.#app, ...changes });
  }

  setSecret(secret: string): void {
    for (const webhook of this.#stored.values()) this.#unit.put(webhooks, { ...webhook, secret });
    this.#save({ secret });
  }

  /** Without an `id`, it adds one. */
  put({ id: known, event, url, storeId }: Pick<Hook, "event" | "url"> & { id?: number; storeId: number }): Hook {
    const { hooks, count, secret } = this.#app;
    const others = this.hooks.filter(({ id }) => id !== known);
    if (others.length >= MAX_WEBHOOKS) throw invalid(["event"], `An app has at most ${MAX_WEBHOOKS} webhooks`);
    if (others.some((other) => other.event === event && other.url === url)) {
      throw invalid(["url"], "The app already has a webhook for this event and URL");
    }
    const id = known ?? count + 1;
    const before = this.#stored.get(id) ?? {
      ...nativeId(this.#app, id),
      revision: 0,
      enabled: true,
      createdAt: this.#now,
    };
    const plain = { fields: { store_id: storeId }, signatureHeader: SIGNATURE_HEADER };
    this.#stored.set(id, this.#unit.put(webhooks, { ...before, ...this.#limits, url, events: [event], secret, plain }));
    const listed = [...hooks.filter((hook) => hook.id !== id), { id, updatedAt: this.#now }];
    this.#save({ hooks: listed.sort((a, b) => a.id - b.id), count: Math.max(count, id) });
    return this.hook(id);
  }

  remove(id: number): void {
    this.#unit.remove(webhooks, this.#webhook(id));
    this.#save({ hooks: this.#app.hooks.filter((hook) => hook.id !== id) });
  }
}

export async function loadApp(shop: Shop, unit = new UnitOfWork(shop.table)): Promise<AppDraft> {
  const token = shop.caller.id;
  const blank = { token, revision: 0, secret: randomBytes(24).toString("hex"), hooks: [], count: 0 };
  return new AppDraft(unit, (await unit.get(apps, { token })) ?? blank, shop).load();
}

export async function changeApp<Result>(shop: Shop, edit: (app: AppDraft) => Result): Promise<Result> {
  const { result } = await commit(shop, { kind: "tiendanube", content: "app" }, async (shop) => {
    const unit = new UnitOfWork(shop.table);
    return { result: edit(await loadApp(shop, unit)), writes: unit.writes };
  });
  return result;
}
