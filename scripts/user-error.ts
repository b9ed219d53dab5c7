/** A failure that the user can mend. The command prints its message without a stack trace. */
export class UserError extends Error {}
