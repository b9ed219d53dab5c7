-- White space at a string's ends.
local M = {}

-- The bytes of the white space that starts there, in UTF-8.
local function blankAt(text, at)
  return text:match("^%s", at) or text:match("^\194\160", at) or text:match("^\239\187\191", at)
    or text:match("^\226\128[\128-\138\168\169\175]", at) or text:match("^\227\128\128", at)
    or text:match("^\225\154\128", at) or text:match("^\226\129\159", at) or ""
end

function M.__String_trimStart(text)
  local at = 1
  repeat
    local size = #blankAt(text, at)
    at = at + size
  until size == 0
  return text:sub(at)
end

function M.__String_trimEnd(text)
  local last, size = #text, 1
  while size <= 3 and size <= last do
    if #blankAt(text, last - size + 1) == size then last, size = last - size, 1 else size = size + 1 end
  end
  return text:sub(1, last)
end

M.__String_trimLeft = M.__String_trimStart
M.__String_trimRight = M.__String_trimEnd

function M.__String_trim(text)
  return M.__String_trimEnd(M.__String_trimStart(text))
end

return M
