// krun's paths are Unix's. On Windows, C:\course\a.k is /C:/course/a.k to krun, as it is in a URI.

export function pathsFor(platform) {
  if (platform !== "win32") return {toSystem: path => path, fromSystem: path => path, fromArgument: word => word};
  const fromSystem = path => path.replaceAll("\\", "/").replace(/^[a-z]:\//i, drive => "/" + drive.toUpperCase());
  return {
    toSystem: path => path === "/dev/null" ? "//./NUL" : path.replace(/^\/(?=[a-z]:)/i, ""),
    fromSystem,
    // A word with quotes or angle brackets is a term or a pattern, whose backslashes must stay.
    fromArgument: word => /["<>|]/.test(word) ? word : word.replace(/^(-[-\w]+=|-I)?(.*)$/s,
      (_, option, value) => (option ?? "") + fromSystem(value)),
  };
}

export const {toSystem, fromSystem, fromArgument} = pathsFor(process.platform);
