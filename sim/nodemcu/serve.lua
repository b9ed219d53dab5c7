-- Takes turns over standard input and output, on NodeMCU's own VM. Effects go out at once, and take no heap.
local input, output = SIM.io.open("/dev/stdin"), SIM.io.open("/dev/stdout", "w")

function SIM.output(line)
  output:write(line, "\n")
  -- The turn may never end.
  if line:find("^\30erase") or line:find("^\30watchdog") then output:flush() end
end

for line in input:lines() do
  local ok, problem = pcall(SIM.turn, line)
  if not ok then SIM.output("Uncaught " .. tostring(problem)) end
  SIM.output("\30.")
  output:flush()
end
