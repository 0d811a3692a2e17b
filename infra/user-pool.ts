import { Aws, Duration, Fn } from "aws-cdk-lib";
import {
  AccountRecovery,
  CfnManagedLoginBranding,
  type CfnUserPool,
  FeaturePlan,
  ManagedLoginVersion,
  Mfa,
  OAuthScope,
  StandardThreatProtectionMode,
  UserPool,
  type UserPoolProps,
} from "aws-cdk-lib/aws-cognito";
import type { Construct } from "constructs";
import type { SignInSettings } from "#services/access";
import type { EnvironmentSettings } from "./environments.ts";
import { removalPolicyOf } from "./table.ts";

interface Props {
  overrides: UserPoolProps;
  /** Every address that the console is served at. */
  origins: string[];
  sessionHours: number;
  settings: EnvironmentSettings;
}

/** A pool that only its administrators add people to, with a sign-in page and a client for the console. */
export function createUserPool(scope: Construct, props: Props): { userPool: UserPool; signIn: SignInSettings } {
  const { overrides, origins, sessionHours, settings } = props;
  const userPool = new UserPool(scope, "People", {
    selfSignUpEnabled: false,
    signInAliases: { email: true },
    signInCaseSensitive: false,
    // The ledger names a person by the address, so a new one counts only once it is verified.
    keepOriginal: { email: true },
    accountRecovery: AccountRecovery.EMAIL_ONLY,
    passwordPolicy: { minLength: 12, requireUppercase: true, requireDigits: true, requireSymbols: true },
    mfa: Mfa.REQUIRED,
    mfaSecondFactor: { otp: true, sms: false },
    featurePlan: FeaturePlan.PLUS,
    // Only this plan has it.
    ...((overrides.featurePlan ?? FeaturePlan.PLUS) === FeaturePlan.PLUS && {
      standardThreatProtectionMode: StandardThreatProtectionMode.FULL_FUNCTION,
    }),
    deletionProtection: settings.protectData,
    removalPolicy: removalPolicyOf(settings),
    ...overrides,
  });
  // The other type of issuer is not the pool's `ProviderURL`.
  (userPool.node.defaultChild as CfnUserPool).addPropertyOverride("IssuerConfiguration", { Type: "ORIGINAL" });

  const { userPoolClientId: clientId } = userPool.addClient("Console", {
    generateSecret: false,
    preventUserExistenceErrors: true,
    authFlows: { userSrp: true },
    oAuth: {
      flows: { authorizationCodeGrant: true },
      // The pool's discovery document lists these, and `phone`, which we never ask for.
      scopes: [OAuthScope.OPENID, OAuthScope.EMAIL, OAuthScope.PROFILE],
      callbackUrls: origins.map((origin) => `${origin}/console/signed-in`),
      logoutUrls: origins.map((origin) => `${origin}/console/`),
    },
    refreshTokenValidity: Duration.minutes(Math.ceil(sessionHours * 60)),
  });
  // A prefix is shared by all accounts in the region. A stack's id ends in a UUID.
  const ofStack = Fn.select(4, Fn.split("-", Fn.select(2, Fn.split("/", Aws.STACK_ID))));
  userPool.addDomain("SignInPage", {
    cognitoDomain: { domainPrefix: `stockyard-${ofStack}-${scope.node.addr.slice(-8)}` },
    managedLoginVersion: ManagedLoginVersion.NEWER_MANAGED_LOGIN,
  });
  // A client has no sign-in page until it has a style.
  new CfnManagedLoginBranding(userPool, "Style", {
    userPoolId: userPool.userPoolId,
    clientId,
    useCognitoProvidedValues: true,
  });

  const issuer = userPool.userPoolProviderUrl;
  return { userPool, signIn: { issuer, clientId, nameClaim: "email", sessionHours } };
}
