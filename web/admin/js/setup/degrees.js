// A latitude or longitude, as a map, a GPS or an owner writes it.

const NUMBER = String.raw`(\d+(?:\.\d+)?)`;
const ANGLE = new RegExp(String.raw`^([+-]?)${NUMBER}(?: ${NUMBER})?(?: ${NUMBER})?$`);

/**
 * Reads `-3.18`, `3,18 W`, `W 3 10.8` or `3°10'48"W`. Anything doubtful gives nothing.
 * @param {string} typed
 * @param {"NS" | "EW"} sides The positive one first.
 */
export function degrees(typed, sides) {
  const text = typed.trim().toUpperCase().replaceAll(",", ".").replace("−", "-");
  const side = [text.at(0), text.at(-1)].find((letter) => letter && sides.includes(letter));
  const bare = (side ? text.replace(side, "") : text).replace(/[°º'′’"″”:\s]+/g, " ").trim();
  const [, sign, ...written] = ANGLE.exec(bare) ?? [];
  const parts = written.filter(Boolean).map(Number);
  const [whole, minutes = 0, seconds = 0] = parts;
  if (whole === undefined || (sign && side) || minutes >= 60 || seconds >= 60) return undefined;
  if (!parts.slice(0, -1).every(Number.isInteger)) return undefined;
  const size = Number((whole + minutes / 60 + seconds / 3600).toFixed(6));
  if (size > (sides === "NS" ? 90 : 180)) return undefined;
  return sign === "-" || side === sides[1] ? -size : size;
}
