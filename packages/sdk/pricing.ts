export { definePriceHook, type Hint, type PriceContext, type PriceHook, type PriceRule } from "#pricing";
export { type Decimal, toDecimal } from "#values";
