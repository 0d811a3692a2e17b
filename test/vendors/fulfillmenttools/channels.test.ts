import { describe, expect, it } from "vitest";
import { START } from "../../support/shop.ts";
import { expectErrors, expectStale, META, openTenant } from "./tenant.ts";

const CHANNELS = "/api/availabilitychannels";

/** Of 10 TEA, 4 are allocated to a restricted channel. */
async function allocated() {
  const tenant = await openTenant();
  const { ok, home, stock, channel } = tenant;
  await stock("TEA", 10);
  const [market, web] = [await channel("Market", "RESTRICT"), await channel("Web")];
  const groups = `${CHANNELS}/${market}/groups`;
  const group = await ok("POST", groups, { tenantArticleIds: ["TEA"], active: true });
  const allocations = `${groups}/${group.id}/allocations`;
  const allocation = await ok("POST", allocations, { facilityRef: home, initialStockQuantity: 4 });
  const shares = async () => [await tenant.sells(market, "TEA"), await tenant.sells(web, "TEA")];
  return { ...tenant, market, web, groups, group, allocations, allocation, shares };
}

describe("an availability channel", () => {
  it("is a channel on the vendor's stock, with a name of its own", async () => {
    const { call, ok } = await openTenant();
    const { status, body } = await call("POST", CHANNELS, { name: "Outlet", strategy: "REGULAR" });
    expect([status, body]).toEqual([200, { ...META, name: "Outlet", strategy: "REGULAR" }]);
    expectErrors(await call("POST", CHANNELS, { name: "outlet", strategy: "RESTRICT" }), 409, "outlet");
    const put = (version) =>
      call("PUT", `${CHANNELS}/${body.id}`, { name: "Outlet 2", strategy: "IRON_RESERVE", version });
    expectStale(await put(0), { requestVersion: 0, version: 1 });
    expect((await put(1)).body).toMatchObject({ version: 2, name: "Outlet 2", created: body.created });
    expect(await ok("GET", `/v1/channels/${body.id}`)).toMatchObject({
      code: body.id,
      stock: 2,
      strategy: "IRON_RESERVE",
    });
    await ok("PUT", `/v1/channels/${body.id}`, { stock: 2 });
    expectStale(await put(2), { requestVersion: 2 });
    expect(await ok("GET", `${CHANNELS}?searchTerm=LET`)).toEqual({
      total: 1,
      channels: [await ok("GET", `${CHANNELS}/${body.id}`)],
    });
    expect((await ok("GET", `${CHANNELS}?searchTermExact=base`)).channels).toMatchObject([{ id: "base" }]);
  });

  it("has its allocation to itself when orders come", async () => {
    const { ok, order, market, web, home, group, allocation, allocations, groups, shares } = await allocated();
    expect(group).toEqual({ ...META, channelRef: market, active: true, tenantArticleIds: ["TEA"] });
    expect(allocation).toEqual({
      ...META,
      channelRef: market,
      groupRef: group.id,
      facilityRef: home,
      initialStockQuantity: 4,
    });
    expect(await ok("GET", groups)).toEqual({ total: 1, groups: [group] });
    expect(await ok("GET", allocations)).toEqual({ total: 1, allocations: [allocation] });
    expect((await order("1", { TEA: 7 }, { channel: web })).status).toBe(409);
    expect((await order("2", { TEA: 3 }, { channel: market })).status).toBe(201);
    expect(await shares()).toEqual([1, 6]);
    const [{ details }] = (await ok("GET", `/api/stocks/summaries?channelRefs=${market}&channelRefs=${web}`))
      .stockSummaries;
    expect(details.channelAdjusted).toMatchObject([{ availableOnStock: 1 }, { availableOnStock: 6 }]);
  });

  it.each(["allocation", "group", "channel"])("gives its units back when the %s is deleted", async (what) => {
    const { call, sells, market, web, groups, group, allocations, allocation } = await allocated();
    const paths = {
      allocation: `${allocations}/${allocation.id}`,
      group: `${groups}/${group.id}`,
      channel: `${CHANNELS}/${market}`,
    };
    expect((await call("DELETE", paths[what])).status).toBe(200);
    expect(await sells(web, "TEA")).toBe(10);
    expectErrors(await call("GET", paths.allocation), 404);
    expectErrors(await call("DELETE", paths[what]), 404);
  });
});

describe("a group", () => {
  it("binds only while it is active and within its period", async () => {
    const { call, ok, groups, group, shares, advance } = await allocated();
    const put = (body) => call("PUT", `${groups}/${group.id}`, body);
    expect((await put({ version: 1, active: false })).body).toMatchObject({ version: 2, active: false });
    expect(await shares()).toEqual([0, 10]);
    const [start, end] = [1000, 2000].map((ms) => new Date(START + ms).toISOString());
    expectStale(await put({ version: 1, active: true }), { version: 2 });
    expectErrors(
      await put({ version: 2, active: true, activePeriod: { start: end, end: start } }),
      400,
      "activePeriod",
    );
    await put({ version: 2, active: true, activePeriod: { start, end } });
    expect((await ok("GET", `${groups}/${group.id}`)).activePeriod).toEqual({ start, end });
    for (const expected of [
      [0, 10],
      [4, 6],
      [0, 10],
    ]) {
      expect(await shares()).toEqual(expected);
      advance(1000);
    }
  });
});

describe("an allocation", () => {
  it("moves to another group of its article with what was drawn from it", async () => {
    const { call, ok, order, market, groups, allocations, allocation, shares } = await allocated();
    await order("1", { TEA: 3 }, { channel: market });
    const [tea, mug] = await Promise.all(
      ["tea", "MUG"].map((sku) => ok("POST", groups, { tenantArticleIds: [sku], active: true })),
    );
    const put = (body) => call("PUT", `${allocations}/${allocation.id}`, body);
    expect((await put({ version: 1, initialStockQuantity: 5 })).body).toMatchObject({
      version: 2,
      initialStockQuantity: 5,
    });
    expectErrors(await put({ version: 2, initialStockQuantity: 5, groupId: mug.id }), 400, "groupId");
    expect((await put({ version: 2, initialStockQuantity: 5, groupId: tea.id })).body).toMatchObject({
      version: 3,
      groupRef: tea.id,
    });
    expect((await ok("GET", allocations)).total).toBe(0);
    expect(await shares()).toEqual([2, 5]);
  });

  it("refuses a version from before a native change, and a facility that its channel does not sell from", async () => {
    const {
      call,
      ok,
      home,
      market,
      groups,
      group,
      allocations,
      allocation: { id },
    } = await allocated();
    await ok("PUT", `/v1/channels/${market}/groups/${group.id}`, {
      sku: "TEA",
      allocations: [{ id, location: home, quantity: 9 }],
    });
    expectStale(await call("PUT", `${allocations}/${id}`, { version: 1, initialStockQuantity: 1 }), { version: 2 });
    expectStale(await call("PUT", `${groups}/${group.id}`, { version: 1, active: false }), { version: 2 });
    expectErrors(
      await call("POST", allocations, { facilityRef: "default", initialStockQuantity: 1 }),
      400,
      "facilityRef",
    );
  });

  it("does not lock its group when its facility is deleted", async () => {
    const { ok, facility, groups, group, allocations, shares } = await allocated();
    const facilityRef = await facility("BN");
    await ok("POST", allocations, { facilityRef, initialStockQuantity: 1 });
    await ok("DELETE", `/api/facilities/${facilityRef}`);
    await ok("PUT", `${groups}/${group.id}`, { version: 1, active: false });
    expect(await shares()).toEqual([0, 10]);
  });
});
