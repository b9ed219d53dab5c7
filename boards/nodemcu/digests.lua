-- The stock firmware has no crypto and no encoder. These work on the chip's own words of 32 bits.
local platform = require("platform")
local M = {}

local DIGITS = "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/"

function M.toBase64(text)
  return (text:gsub("..?.?", function(group)
    local a, b, c = group:byte(1, 3)
    local value, digits = (a * 256 + (b or 0)) * 256 + (c or 0), ""
    for shift = 18, 18 - 6 * #group, -6 do
      local at = platform.shiftRight(value, shift) % 64 + 1
      digits = digits .. DIGITS:sub(at, at)
    end
    return digits .. ("="):rep(3 - #group)
  end))
end

function M.fromBase64(text)
  return (text:gsub("=", ""):gsub("..?.?.?", function(group)
    local value = 0
    for at = 1, 4 do value = value * 64 + DIGITS:find(group:sub(at, at), 1, true) - 1 end
    return string.char(platform.shiftRight(value, 16), platform.shiftRight(value, 8) % 256, value % 256):sub(1, #group - 1)
  end))
end

function M.xorBytes(text, key)
  local at = -1
  return (text:gsub(".", function(byte)
    at = at + 1
    return string.char(platform.xor(byte:byte(), key:byte(at % 4 + 1)))
  end))
end

local function crcOfNibbles()
  local crcs = {}
  for nibble = 0, 15 do
    local crc = nibble
    for _ = 1, 4 do crc = platform.xor(platform.shiftRight(crc, 1), platform.add(crc % 2 * -306674912, 0)) end
    crcs[nibble + 1] = crc
  end
  return crcs
end

local NIBBLE_CRCS = crcOfNibbles()

function M.checksumOfPieces(nextPiece)
  local xor, shiftRight, ones = platform.xor, platform.shiftRight, platform.add(-1, 0)
  local crc = ones
  for text in nextPiece do
    for at = 1, #text do
      crc = xor(crc, text:byte(at))
      crc = xor(shiftRight(crc, 4), NIBBLE_CRCS[crc % 16 + 1])
      crc = xor(shiftRight(crc, 4), NIBBLE_CRCS[crc % 16 + 1])
    end
  end
  crc = xor(crc, ones)
  -- In parts, since the word is signed, and a float may have only 24 bits.
  local high, low = shiftRight(crc, 16), crc % 65536
  local rest = high % 1000 * 536 + low
  local thousands = high * 65 + math.floor(high / 1000) * 536 + math.floor(rest / 1000)
  return thousands > 0 and ("%d%03d"):format(thousands, rest % 1000) or ("%d"):format(rest)
end

function M.checksum(text)
  return M.checksumOfPieces(text:gmatch(".+"))
end

local function rotate(word, count)
  return platform.xor(platform.shiftLeft(word, count), platform.shiftRight(word, 32 - count))
end

local function bytesOf(word)
  local right = platform.shiftRight
  return string.char(right(word, 24), right(word, 16) % 256, right(word, 8) % 256, word % 256)
end

local function mix(round, b, c, d)
  local xor, both, add = platform.xor, platform.both, platform.add
  if round < 20 then return add(xor(d, both(b, xor(c, d))), 1518500249) end
  if round >= 40 and round < 60 then return add(xor(both(b, c), both(d, xor(b, c))), -1894007588) end
  return add(xor(xor(b, c), d), round < 40 and 1859775393 or -899497514)
end

-- FIPS 180-4, with the schedule kept in sixteen words.
function M.sha1(text)
  local xor, add = platform.xor, platform.add
  local padded = text .. "\128" .. ("\0"):rep((55 - #text) % 64 + 4) .. bytesOf(#text * 8)
  local state, words = { 1732584193, add(-271733879, 0), add(-1732584194, 0), 271733878, add(-1009589776, 0) }, {}
  for block = 1, #padded, 64 do
    local a, b, c, d, e = state[1], state[2], state[3], state[4], state[5]
    for round = 0, 79 do
      local at = round % 16 + 1
      if round < 16 then
        local first, second, third, fourth = padded:byte(block + round * 4, block + round * 4 + 3)
        words[at] = add(platform.shiftLeft(first, 24), (second * 256 + third) * 256 + fourth)
      else
        local older = xor(words[(round + 13) % 16 + 1], words[(round + 8) % 16 + 1])
        words[at] = rotate(xor(older, xor(words[(round + 2) % 16 + 1], words[at])), 1)
      end
      a, b, c, d, e = add(add(rotate(a, 5), mix(round, b, c, d)), add(e, words[at])), a, rotate(b, 30), c, d
    end
    for at, word in ipairs({ a, b, c, d, e }) do state[at] = add(state[at], word) end
  end
  for at = 1, 5 do state[at] = bytesOf(state[at]) end
  return table.concat(state)
end

return M
