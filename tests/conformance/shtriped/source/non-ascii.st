e é
