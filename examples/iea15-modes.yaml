format: 1
analysis: modes
title: IEA 15 MW blade, modes at rated speed
blade: windio:IEA-15-240-RWT
rpm: 7.56
