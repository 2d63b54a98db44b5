import { DiagnosticError } from '#ir';

/**
 * Throws if an option was given, as `words`, that cannot apply to `subject`. One that is passed over in silence would look
 * as if it had worked.
 */
export function refuseOption(words: string | undefined | false, subject: string, help?: string): void {
  if (words) throw new DiagnosticError('conflicting-options', `${words} does not apply to ${subject}`, { help });
}
