format: 1
analysis: life
blade: blade.yaml
years: 20
mesh: {elements: 50}
site: {duration: 30, bin_width: 5.5}
blocks: {longest: 5, fixed: true}
