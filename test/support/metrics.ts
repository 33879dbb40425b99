/** Returns a function that sums the series of a metric whose labels hold the given text. */
export async function scrape(port) {
  const lines = (await (await fetch(`http://127.0.0.1:${port}/metrics`)).text()).split('\n');
  return (name, labels = '') => {
    const series = lines.filter((line) => line.startsWith(`${name}{`) && line.includes(labels));
    if (series.length === 0) throw new Error(`There is no series ${name}{${labels}}`);
    return series.reduce((sum, line) => sum + Number(line.split(' ').at(-1)), 0);
  };
}
