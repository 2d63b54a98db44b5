import { type Cover, indices, type Pattern } from '#ir';

export function includes(outer: Pattern, inner: Pattern): boolean {
  for (let at = 0; at < outer.length; at++) if (outer[at] !== '-' && outer[at] !== inner[at]) return false;
  return true;
}

export function literalsIn(cube: Pattern): number {
  return cube.replace(/-/g, '').length;
}

/** The input parts of the cubes that feed the first output. */
export function patternsOf(cover: Cover | undefined): Pattern[] {
  return cover ? indices(cover.size).flatMap((cube) => (cover.feeds(cube, 0) ? [cover.inputPattern(cube)] : [])) : [];
}

/** The distinct cubes that no other contains, largest first. */
export function absorb(cubes: readonly Pattern[]): Pattern[] {
  const kept: Pattern[] = [];
  for (const cube of [...new Set(cubes)].sort((left, right) => literalsIn(left) - literalsIn(right))) {
    if (!kept.some((other) => includes(other, cube))) kept.push(cube);
  }
  return kept;
}
