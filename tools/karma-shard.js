/* global jasmine, navigator */
// Runs in the page. A browser that is named "shard 2 of 3" takes every third spec, and any other all.
{
  const [, index, count] = /shard (\d+) of (\d+)/.exec(navigator.userAgent) ?? [];
  if (count) {
    const specFilter = ({ id }) => Number(id.replace(/\D/g, '')) % count === index - 1;
    jasmine.getEnv().configure({ specFilter });
  }
}
