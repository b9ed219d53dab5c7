-- localeCompare.
local M = {}

-- Unicode's default order for ASCII. Other bytes come after it.
local COLLATION = "\t\n\v\f\r _-,;:!?.'\"()[]{}@*/\\&#%`^+<=>|~$0123456789abcdefghijklmnopqrstuvwxyz"

local function sortKey(text)
  return (text:lower():gsub(".", function(byte)
    local rank = COLLATION:find(byte, 1, true)
    return rank and string.char(rank)
  end))
end

function M.__String_localeCompare1(a, b)
  if a == b then return 0 end
  local first, second = sortKey(a), sortKey(b)
  -- Where only the case differs, the small letter is first.
  if first == second then first, second = b, a end
  return first < second and -1 or 1
end

return M
