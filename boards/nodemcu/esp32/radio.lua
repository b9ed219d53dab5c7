-- Each setting is told not to save itself, which would wear the flash and outlive the firmware.
local platform = require("platform")
local M = {}

local fixedAddress, isDhcpStopped
-- This driver has no status to ask for, and never joins unasked.
local isAssociated

function M.openRadio(report)
  wifi.mode(wifi.STATION, false)
  wifi.sta.on("connected", function()
    isAssociated = true
    -- Nothing but a restart brings DHCP back after this, so it waits until the password has proved right.
    -- The address then outlasts the association, and a second call would abort the chip.
    if fixedAddress and not isDhcpStopped then
      isDhcpStopped = true
      platform.guarded(wifi.sta.setip, fixedAddress)
    end
  end)
  wifi.sta.on("got_ip", function(_, info) platform.guarded(report, platform.JOINED, info.ip) end)
  wifi.sta.on("disconnected", function(_, info)
    isAssociated = false
    platform.guarded(report, platform.stationEventFor(info.reason))
  end)
  wifi.start()
end

function M.setHostname(name)
  wifi.sta.sethostname(name)
end

function M.joinNetwork(network)
  local gateway = network.gateway
  fixedAddress = network.ip and { ip = network.ip, netmask = network.netmask, gateway = gateway, dns = gateway }
  wifi.sta.config({ ssid = network.ssid, pwd = network.password }, false)
  wifi.sta.connect()
end

-- It throws if the station has yet to start.
function M.leaveNetwork()
  pcall(wifi.sta.disconnect)
end

function M.isOnNetwork()
  return isAssociated == true
end

local function reportNetworks(list, found)
  for _, network in ipairs(list) do
    found({ ssid = network.ssid, rssi = network.rssi, open = network.auth == wifi.AUTH_OPEN })
  end
  found()
end

function M.scanNetworks(found)
  -- With no network in range, the driver gives an error and no list.
  wifi.sta.scan({}, function(_, list) platform.guarded(reportNetworks, list or {}, found) end)
end

function M.startAccessPoint(ssid, password)
  wifi.mode(wifi.STATIONAP, false)
  wifi.ap.config({ ssid = ssid, pwd = password, auth = wifi.AUTH_WPA2_PSK }, false)
end

function M.stopAccessPoint()
  wifi.mode(wifi.STATION, false)
end

return M
