import * as z from "zod";
import { creatingRoute, listOf, paging, type Route, route } from "#platform/http";
import { code, editable } from "#platform/values";
import { planFields, planView } from "../rules/plan.ts";
import { deletePlan, getPlan, listPlans, putPlan } from "./plans.ts";

const { body, tagged } = editable(planFields);
const view = tagged(planView.meta({ id: "Plan" }));
const onePlan = { path: "/v1/plans/{id}", params: z.object({ id: code }) };

export const planRoutes: Route[] = [
  creatingRoute({
    ...onePlan,
    name: "putPlan",
    method: "PUT",
    summary: "Create or replace a plan; its subscribers keep the version they have",
    scope: "billing:write",
    body,
    response: view,
    problems: ["stale_version"],
    handle: (shop, { params, body }) => putPlan(shop, params.id, body.form, body.checkEtag),
  }),
  route({
    name: "listPlans",
    method: "GET",
    path: "/v1/plans",
    summary: "List plans",
    scope: "billing:read",
    query: z.strictObject(paging),
    response: listOf(view),
    handle: (shop, { query }) => listPlans(shop, query),
  }),
  route({
    ...onePlan,
    name: "getPlan",
    method: "GET",
    summary: "Read a plan",
    scope: "billing:read",
    response: view,
    problems: ["not_found"],
    handle: (shop, { params }) => getPlan(shop, params.id),
  }),
  route({
    ...onePlan,
    name: "deletePlan",
    method: "DELETE",
    summary: "Withdraw a plan; its subscribers stay on it",
    scope: "billing:write",
    problems: ["not_found"],
    handle: (shop, { params }) => deletePlan(shop, params.id),
  }),
];
