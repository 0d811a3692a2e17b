import { type Command, Option } from "commander";
import type { Environment } from "#platform/shop";
import { checkSignIn, SIGN_IN, type SignInSettings } from "#services/access";

export interface SignInFlags extends Partial<Omit<SignInSettings, "parameters">> {
  signInParameters?: string;
}

export function withSignInFlags(command: Command): Command {
  return command
    .option("--issuer <url>", "the OpenID provider that people sign in through")
    .option("--client-id <id>", "the console's client there. A secret goes in STOCKYARD_CLIENT_SECRET")
    .option("--groups-claim <name>", "the claim that lists a person's groups (default: groups)")
    .option("--name-claim <name>", "the claim that names a person in the ledger (default: a verified email)")
    .option("--sign-in-parameters <query>", "more parameters for the provider's page, such as prompt=consent")
    .addOption(
      new Option("--session-hours <hours>", "how long a person stays signed in (default: 12)").argParser(Number),
    );
}

/** What the flags tell the sign-in function. Wrong ones end the command as any wrong call does. */
export function signInVariables(flags: SignInFlags, command: Command): Environment {
  const { issuer, clientId, groupsClaim, nameClaim, signInParameters: parameters, sessionHours } = flags;
  const given = { issuer, clientId, groupsClaim, nameClaim, parameters, sessionHours };
  if (Object.values(given).every((value) => value === undefined)) return {};
  if (issuer === undefined) command.error("The flags for signing in need --issuer.");
  try {
    checkSignIn({ ...given, issuer, clientId: clientId ?? "" });
  } catch (error) {
    command.error((error as Error).message);
  }
  return { [SIGN_IN]: JSON.stringify(given) };
}
