import type { Readable } from "node:stream";
import {
  GetObjectCommand,
  HeadObjectCommand,
  PutObjectCommand,
  type PutObjectCommandInput,
  S3Client,
} from "@aws-sdk/client-s3";
import { getSignedUrl } from "@aws-sdk/s3-request-presigner";
import { awsOptions, type Environment, required } from "#platform/shop";
import { Contention } from "#platform/table";
import { MINUTE, SECOND } from "#platform/values";
import { SIGNED_ADDRESS_LIFE } from "./rules/limits.ts";

// A large export is put together in one request.
const STREAM_TIMEOUT = 2 * MINUTE;

export interface Stored {
  bytes: number;
  /** The same for the same bytes, since they are put in one piece and under S3's own keys. */
  etag: string;
}

/**
 * The one way to S3. A read gives undefined for a file that is not there, or has expired. It must not be called
 * `Bucket`: TypeScript 7.1 then renames S3's field of that name in the built package.
 */
export class FileBucket {
  readonly #client: S3Client;
  readonly #name: string;

  constructor(environment: Environment) {
    const options = awsOptions(environment, "S3");
    this.#name = required(environment, "STOCKYARD_FILES_BUCKET");
    this.#client = new S3Client({
      ...options,
      forcePathStyle: options.endpoint !== undefined,
      // By default an upload's address is signed with the checksum of an empty file.
      requestChecksumCalculation: "WHEN_REQUIRED",
    });
  }

  async put(key: string, body: Buffer): Promise<Stored> {
    const { ETag = "" } = await this.#client.send(new PutObjectCommand({ ...this.#at(key), Body: body }));
    return { bytes: body.length, etag: ETag };
  }

  async putStream(
    key: string,
    body: Readable,
    headers: Pick<PutObjectCommandInput, "ContentLength" | "ContentType" | "ContentDisposition">,
  ): Promise<void> {
    const command = new PutObjectCommand({ ...this.#at(key), ...headers, Body: body });
    // The SDK does not listen to its body's errors.
    const broken = new Promise((_, reject) => body.once("error", reject));
    const abort = new AbortController();
    const sent = this.#client.send(command, { requestTimeout: STREAM_TIMEOUT, abortSignal: abort.signal });
    await Promise.race([sent, broken]).catch((error: unknown) => {
      abort.abort();
      throw error;
    });
  }

  async putJson(key: string, value: unknown): Promise<void> {
    await this.put(key, Buffer.from(JSON.stringify(value)));
  }

  async head(key: string): Promise<Stored | undefined> {
    const found = await this.#client.send(new HeadObjectCommand(this.#at(key))).catch(unlessMissing);
    return found && { bytes: found.ContentLength ?? 0, etag: found.ETag ?? "" };
  }

  /** With an `etag`, a file that has been overwritten counts as missing. */
  async get(key: string, etag?: string): Promise<Buffer | undefined> {
    const found = await this.#client
      .send(new GetObjectCommand({ ...this.#at(key), IfMatch: etag }))
      .catch(unlessMissing);
    if (!found) return undefined;
    // Filled in place, so that a large file is in memory only once.
    const bytes = Buffer.alloc(found.ContentLength ?? 0);
    let filled = 0;
    try {
      for await (const slice of found.Body as Readable) filled += slice.copy(bytes, filled);
    } catch (cause) {
      throw new Contention("S3 broke off its answer", { cause });
    }
    return bytes;
  }

  async getJson<T>(key: string): Promise<T | undefined> {
    const bytes = await this.get(key);
    return bytes && JSON.parse(bytes.toString());
  }

  /** The length is among the signed headers, so S3 takes a file of that size and no other. */
  uploadAddress(key: string, bytes: number): Promise<string> {
    const command = new PutObjectCommand({ ...this.#at(key), ContentLength: bytes });
    return getSignedUrl(this.#client, command, { expiresIn: SIGNED_ADDRESS_LIFE / SECOND });
  }

  downloadAddress(key: string): Promise<string> {
    return getSignedUrl(this.#client, new GetObjectCommand(this.#at(key)), { expiresIn: SIGNED_ADDRESS_LIFE / SECOND });
  }

  #at(key: string): { Bucket: string; Key: string } {
    return { Bucket: this.#name, Key: key };
  }
}

function unlessMissing(error: Error): undefined {
  if (["NoSuchKey", "NotFound", "PreconditionFailed"].includes(error.name)) return undefined;
  throw error;
}
