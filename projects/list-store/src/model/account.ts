// An account is known inside the store by a name that is safe to leave on the disk.

/** The one name of a store that was given no `account`. */
export const NO_ACCOUNT = '';
export const VISITOR = 'visitor';

const MULTIPLIERS = [0x9e3779b1, 0x85ebca6b, 0xc2b2ae35, 0x27d4eb2f];

export function isSignedIn(account: string | undefined): account is string {
  return account !== undefined && account !== NO_ACCOUNT && account !== VISITOR;
}

/** A digest of 128 bits, as an id may be an e-mail address. It is part of the stored format. */
export function accountNameOf(id: string | number): string {
  const text = String(id);
  const parts = MULTIPLIERS.map((multiplier) => {
    let hash = text.length;
    for (let at = 0; at < text.length; at++) {
      hash = Math.imul(hash ^ text.charCodeAt(at), multiplier);
      hash ^= hash >>> 15;
    }
    return (hash >>> 0).toString(16).padStart(8, '0');
  });
  return parts.join('');
}
