function parts(version: string): number[] {
  return version.split('.').map(Number);
}

export function compareVersions(a: string, b: string): number {
  const others = parts(b);
  return parts(a).reduce((order, part, index) => order || part - others[index]!, 0);
}

export function nextVersion(version: string, bump: 'major' | 'minor'): string {
  const [major = 0, minor = 0] = parts(version);
  return bump === 'major' ? `${major + 1}.0.0` : `${major}.${minor + 1}.0`;
}
