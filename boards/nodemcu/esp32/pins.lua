local platform = require("platform")
local M = {}

local PWM_HERTZ = 1000
local PWM_FULL = 1024

-- By GPIO: an output's PWM channel, or false.
local outputs = {}
local channelsUsed = 0
-- By frequency.
local timers = {}
local timersUsed = 0

function M.openInput(pin, pull)
  gpio.config({ gpio = pin, dir = gpio.IN, pull = pull == "up" and gpio.PULL_UP or pull and gpio.PULL_DOWN or gpio.FLOATING })
end

function M.readPin(pin)
  return gpio.read(pin) == 1
end

function M.watchPin(pin, changed)
  gpio.trig(pin, gpio.INTR_UP_DOWN, function() platform.guarded(changed) end)
end

local function startPwm(pin, level, hertz)
  if not timers[hertz] then timers[hertz], timersUsed = timersUsed, timersUsed + 1 end
  outputs[pin] = platform.needModule(ledc, "ledc", "PWM").newChannel({
    gpio = pin,
    bits = ledc.TIMER_10_BIT,
    mode = ledc.LOW_SPEED,
    timer = ledc.TIMER_0 + timers[hertz],
    channel = channelsUsed,
    frequency = hertz,
    duty = level,
  })
  channelsUsed = channelsUsed + 1
end

function M.writePwm(pin, duty, hertz)
  local level = math.floor(duty * PWM_FULL + 0.5)
  if outputs[pin] then return outputs[pin]:setduty(level) end
  if duty > 0 and duty < 1 then return startPwm(pin, level, hertz or PWM_HERTZ) end
  -- The level first, so that the other is never seen.
  gpio.write(pin, duty)
  if outputs[pin] == nil then gpio.config({ gpio = pin, dir = gpio.OUT }) end
  outputs[pin] = false
end

function M.readAnalog(pin)
  -- The channels from 0 are GPIO 36 to 39, and then 32 to 35.
  local channel = (pin - 36) % 8
  platform.needModule(adc, "adc", "An analog input").setwidth(adc.ADC1, 12)
  adc.setup(adc.ADC1, channel, adc.ATTEN_11db)
  return adc.read(adc.ADC1, channel) / 4095
end

return M
