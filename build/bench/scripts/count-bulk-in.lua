local kind = Field.new("usb.transfer_type")
local direction = Field.new("usb.endpoint_address.direction")
local length = Field.new("usb.data_len")
local tap = Listener.new("frame")
local bytes = 0

function tap.packet()
  if kind().value == 3 and direction().value == 1 then bytes = bytes + length().value end
end

function tap.draw()
  print(string.format("%d", bytes))
end
