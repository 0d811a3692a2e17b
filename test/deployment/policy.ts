/** Whether a role's statements allow an action on a resource, by IAM's rules. One that it cannot judge is an error. */
export function allows(statements, { action, resource }) {
  const effects = statements.flatMap(({ Sid: _, Effect, Action, Resource, ...rest }) => {
    if (Object.keys(rest).length > 0) throw new Error(`A statement with ${Object.keys(rest)} cannot be judged here.`);
    return matches(Action, action, "i") && matches(Resource, resource) ? [Effect] : [];
  });
  return effects.includes("Allow") && !effects.includes("Deny");
}

function matches(patterns, text, flags = "") {
  return [patterns].flat().some((pattern) => {
    const source = RegExp.escape(pattern).replaceAll("\\*", ".*").replaceAll("\\?", ".");
    return new RegExp(`^${source}$`, `s${flags}`).test(text);
  });
}
