/** The bucket drops a file after this long. */
export const FILE_RETENTION_DAYS = 7;
