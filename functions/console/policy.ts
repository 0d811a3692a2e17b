/** The build leaves this where the page names its nonce. */
export const NONCE_MARK = "CSP_NONCE";

/**
 * Scripts come from this origin's files alone. The nonce admits the style elements that the component library
 * makes, and the files' origin is where large imports go and large exports come from.
 */
export function contentSecurityPolicy(nonce: string, filesOrigin = ""): string {
  return [
    "default-src 'none'",
    "script-src 'self'",
    `style-src 'self' 'nonce-${nonce}'`,
    "img-src 'self'",
    `connect-src 'self' ${filesOrigin}`.trim(),
    "base-uri 'none'",
    "form-action 'none'",
    "frame-ancestors 'none'",
  ].join("; ");
}
