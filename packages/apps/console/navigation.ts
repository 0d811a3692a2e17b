import {
  BadgePercent,
  BookOpen,
  Boxes,
  CalendarClock,
  ClipboardCheck,
  FileSpreadsheet,
  Inbox,
  KeyRound,
  Layers,
  LayoutDashboard,
  ListChecks,
  type LucideIcon,
  MapPin,
  PackageCheck,
  Plug,
  ReceiptText,
  ScanBarcode,
  ScrollText,
  ShoppingBag,
  ShoppingCart,
  SlidersHorizontal,
  Store,
  Truck,
  UsersRound,
  Webhook,
  Workflow,
} from "lucide-react";
import type { ComponentType } from "react";
import type { OperationName } from "#apps/client";
import { Plans } from "./pages/billing/plans.tsx";
import { SubscriptionPage } from "./pages/billing/subscription.tsx";
import { Subscriptions } from "./pages/billing/subscriptions.tsx";
import { Files } from "./pages/files/files.tsx";
import { ImportPage } from "./pages/files/import.tsx";
import { FloorPage } from "./pages/floor/floor.tsx";
import { PickPapers } from "./pages/floor/papers/pick-papers.tsx";
import { ShelfLabels } from "./pages/floor/papers/shelf-labels.tsx";
import { Picking } from "./pages/floor/queue.tsx";
import { InboundPage } from "./pages/inbounds/inbound.tsx";
import { Inbounds } from "./pages/inbounds/inbounds.tsx";
import { Reorder } from "./pages/inbounds/reorder.tsx";
import { Inventory } from "./pages/inventory/inventory.tsx";
import { Jobs } from "./pages/jobs/jobs.tsx";
import { Messages } from "./pages/jobs/messages.tsx";
import { OrderPage } from "./pages/orders/order.tsx";
import { Orders } from "./pages/orders/orders.tsx";
import { Overview } from "./pages/overview/overview.tsx";
import { RuleSet } from "./pages/pricing/rule-set.tsx";
import { RuleSets } from "./pages/pricing/rule-sets.tsx";
import { Reference } from "./pages/reference/reference.tsx";
import { Allocations } from "./pages/setup/allocations.tsx";
import { Changes } from "./pages/setup/changes.tsx";
import { Channels } from "./pages/setup/channels.tsx";
import { Deliveries } from "./pages/setup/deliveries.tsx";
import { Integrations } from "./pages/setup/integrations.tsx";
import { LocationPage } from "./pages/setup/location.tsx";
import { Locations } from "./pages/setup/locations.tsx";
import { OrderStates } from "./pages/setup/order-states.tsx";
import { Roles } from "./pages/setup/roles.tsx";
import { Settings } from "./pages/setup/settings.tsx";
import { Stocks } from "./pages/setup/stocks.tsx";
import { Tokens } from "./pages/setup/tokens.tsx";
import { Webhooks } from "./pages/setup/webhooks.tsx";
import { SkuPage } from "./pages/sku/sku.tsx";
import { StocktakePage } from "./pages/stocktakes/stocktake.tsx";
import { Stocktakes } from "./pages/stocktakes/stocktakes.tsx";

export interface Place {
  path: string;
  page: ComponentType;
  /** A token gets the page if it may call one of these. */
  needs: OperationName[];
}

interface Entry extends Place {
  label: string;
  icon: LucideIcon;
}

export const MENU: Record<string, Entry[]> = {
  Operate: [
    {
      path: "/",
      page: Overview,
      needs: ["listLowStock", "listUnfillableOrders", "listJobs"],
      label: "Overview",
      icon: LayoutDashboard,
    },
    { path: "/inventory", page: Inventory, needs: ["listSkus"], label: "Inventory", icon: Boxes },
    { path: "/orders", page: Orders, needs: ["listOrders"], label: "Orders", icon: ShoppingBag },
    { path: "/inbounds", page: Inbounds, needs: ["listInbounds"], label: "Inbounds", icon: Truck },
    { path: "/reorder", page: Reorder, needs: ["listReorderRows"], label: "What to buy", icon: ShoppingCart },
    { path: "/files", page: Files, needs: ["listImports"], label: "Import and export", icon: FileSpreadsheet },
  ],
  Warehouse: [
    { path: "/picking", page: Picking, needs: ["listWaitingFulfillments"], label: "Picking", icon: PackageCheck },
    {
      path: "/floor",
      page: FloorPage,
      needs: ["receiveInbound", "updateFulfillment"],
      label: "Floor",
      icon: ScanBarcode,
    },
    { path: "/stocktakes", page: Stocktakes, needs: ["listStocktakes"], label: "Stocktakes", icon: ClipboardCheck },
  ],
  "Set up": [
    { path: "/locations", page: Locations, needs: ["listLocations"], label: "Locations", icon: MapPin },
    { path: "/stocks", page: Stocks, needs: ["listStocks"], label: "Stocks", icon: Layers },
    { path: "/channels", page: Channels, needs: ["listChannels"], label: "Channels", icon: Store },
    { path: "/order-states", page: OrderStates, needs: ["listOrderStates"], label: "Order states", icon: Workflow },
    { path: "/settings", page: Settings, needs: ["getSettings"], label: "Settings", icon: SlidersHorizontal },
  ],
  Charge: [
    { path: "/price-rules", page: RuleSets, needs: ["listPriceRules"], label: "Price rules", icon: BadgePercent },
    { path: "/plans", page: Plans, needs: ["listPlans"], label: "Plans", icon: CalendarClock },
    {
      path: "/subscriptions",
      page: Subscriptions,
      needs: ["listSubscriptions"],
      label: "Subscriptions",
      icon: ReceiptText,
    },
  ],
  Connect: [
    { path: "/webhooks", page: Webhooks, needs: ["listWebhooks"], label: "Webhooks", icon: Webhook },
    {
      path: "/integrations",
      page: Integrations,
      needs: ["listIntegrations", "getVendorStocks"],
      label: "Integrations",
      icon: Plug,
    },
    { path: "/messages", page: Messages, needs: ["listRejectedMessages"], label: "SQS commands", icon: Inbox },
    { path: "/jobs", page: Jobs, needs: ["listQueues"], label: "Jobs", icon: ListChecks },
    { path: "/reference", page: Reference, needs: ["getOpenApi"], label: "API reference", icon: BookOpen },
  ],
  Access: [
    { path: "/tokens", page: Tokens, needs: ["listTokens"], label: "Tokens", icon: KeyRound },
    { path: "/roles", page: Roles, needs: ["listRoles"], label: "Roles", icon: UsersRound },
    { path: "/changes", page: Changes, needs: ["listChanges"], label: "Changes", icon: ScrollText },
  ],
};

export const PLACES: Place[] = [
  ...Object.values(MENU).flat(),
  { path: "/inventory/sku", page: SkuPage, needs: ["listLevels"] },
  { path: "/orders/order", page: OrderPage, needs: ["getOrder"] },
  { path: "/inbounds/inbound", page: InboundPage, needs: ["getInbound"] },
  { path: "/picking/print", page: PickPapers, needs: ["makePickList"] },
  { path: "/floor/labels", page: ShelfLabels, needs: ["listStorageLocations"] },
  { path: "/stocktakes/stocktake", page: StocktakePage, needs: ["getStocktake"] },
  { path: "/files/import", page: ImportPage, needs: ["getImport"] },
  { path: "/locations/location", page: LocationPage, needs: ["getLocation"] },
  { path: "/channels/allocations", page: Allocations, needs: ["listAllocationGroups"] },
  { path: "/price-rules/set", page: RuleSet, needs: ["getPriceRules"] },
  { path: "/subscriptions/subscription", page: SubscriptionPage, needs: ["getSubscription"] },
  { path: "/webhooks/deliveries", page: Deliveries, needs: ["listDeliveries"] },
];
