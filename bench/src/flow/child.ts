// The command line itself, in a process of its own, followed by what that process used.
await import(new URL('../../bundle/main.js', import.meta.url).href);
const { maxRSS, userCPUTime, systemCPUTime } = process.resourceUsage();
console.error(`\n${JSON.stringify({ megabytes: maxRSS / 1024, cpuSeconds: (userCPUTime + systemCPUTime) / 1e6 })}`);
