import { Stack, Token } from "aws-cdk-lib";
import type { UserPool, UserPoolProps } from "aws-cdk-lib/aws-cognito";
import type { Function as LambdaFunction } from "aws-cdk-lib/aws-lambda";
import type { ISecret } from "aws-cdk-lib/aws-secretsmanager";
import type { Construct } from "constructs";
import { CLIENT_SECRET, checkSignIn, DEFAULT_SESSION_HOURS, SIGN_IN, type SignInSettings } from "#services/access";
import type { EnvironmentSettings } from "./environments.ts";
import { createUserPool } from "./user-pool.ts";

export interface OwnIssuer extends SignInSettings {
  /** For a provider that takes no client without one. The secret's whole value is the client's secret. */
  clientSecret?: ISecret;
  /** Set it if the issuer can be reached only from `vpc`. */
  inVpc?: boolean;
}

export interface NewUserPool extends Pick<SignInSettings, "sessionHours"> {
  /** What you want otherwise of the pool, or `{}`. */
  cognito: UserPoolProps;
}

export type SignInOptions = OwnIssuer | NewUserPool;

interface Props {
  options: SignInOptions;
  handler: LambdaFunction;
  origins: string[];
  settings: EnvironmentSettings;
}

/** Tells the sign-in function of the provider. Gives the user pool, if it made one. */
export function connectProvider(scope: Construct, { options, handler, ...rest }: Props): UserPool | undefined {
  const tell = (signIn: SignInSettings): void => {
    checkSignIn(Token.isUnresolved(signIn.issuer) ? { ...signIn, issuer: "https://known.later" } : signIn);
    handler.addEnvironment(SIGN_IN, Stack.of(scope).toJsonString(signIn));
  };
  if ("cognito" in options) {
    const { cognito: overrides, sessionHours = DEFAULT_SESSION_HOURS } = options;
    const { userPool, signIn } = createUserPool(scope, { ...rest, overrides, sessionHours });
    tell(signIn);
    return userPool;
  }
  const { clientSecret, inVpc: _, ...signIn } = options;
  tell(signIn);
  if (clientSecret) {
    clientSecret.grantRead(handler);
    handler.addEnvironment(`${CLIENT_SECRET}_ARN`, clientSecret.secretArn);
  }
  return undefined;
}
